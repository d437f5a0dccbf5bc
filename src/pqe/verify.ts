/**
 * VerPQE, from "Verification of Partial Quantifier Elimination" (Goldberg). H is a solution if F
 * implies it and F ∧ H has no removable boundary point of the clauses taken out. The verifier does
 * not need to know how H was found.
 */
import { type Lit, type Lits, not, type Variable, variableOf } from '../aig/literal.js';
import { BoundarySearch } from './eg/boundary-search.js';
import type { Plugging } from './eg/plugs.js';
import { plugByModel } from './eg/model-plugging.js';
import { plugByRepair } from './eg/repair-plugging.js';
import { Workspace } from './eg/workspace.js';
import type { PqeFormula } from './formula.js';
import type { PqeContext, PqeProblem } from './pqe.js';

export const PLUGGINGS = { repair: plugByRepair, paper: plugByModel } satisfies Record<
  string,
  Plugging
>;

/** Clauses count from 0. A point has a literal for each variable of the problem, in order. */
export type PqeFault =
  /** H's clause `clause` has a quantified variable. */
  | { readonly kind: 'not-free'; readonly clause: number; readonly variable: Variable }
  /** The point satisfies F, and falsifies H's clause `clause`. */
  | { readonly kind: 'not-implied'; readonly clause: number; readonly point: Lit[] }
  /**
   * The point satisfies H and F \ G, and falsifies G's clause `clause`. It is removable: it also
   * falsifies `missing`, which is over free variables and implied by F.
   */
  | {
      readonly kind: 'not-redundant';
      readonly clause: number;
      readonly point: Lit[];
      readonly missing: Lit[];
    };

/** Why `solution` does not solve the problem, or undefined if it does. */
export function verifyPqe(
  formula: PqeFormula,
  problem: PqeProblem,
  solution: readonly Lits[],
  context: PqeContext,
  plugging: keyof typeof PLUGGINGS = 'repair',
): PqeFault | undefined {
  const free = new Set([0, ...problem.free]);
  for (const [clause, lits] of solution.entries()) {
    const lit = lits.find((lit) => !free.has(variableOf(lit)));
    if (lit !== undefined) return { kind: 'not-free', clause, variable: variableOf(lit) };
  }
  const workspace = new Workspace(formula, context);
  try {
    const { graph } = workspace;
    const posed = workspace.pose(problem);
    const search = new BoundarySearch(workspace, PLUGGINGS[plugging](workspace), posed);
    for (const [clause, lits] of solution.entries()) {
      if (!search.refute(Array.from(lits, not))) {
        return { kind: 'not-implied', clause, point: graph.pointOf(workspace.checker) };
      }
      search.addToSolution(lits);
    }
    const everywhere = { cube: [], target: 0 };
    const core = search.findRemovable(everywhere, Infinity);
    if (typeof core === 'string') return undefined;
    const point = graph.pointOf(workspace.finder);
    return { kind: 'not-redundant', clause: everywhere.target, point, missing: core.map(not) };
  } finally {
    workspace.dispose();
  }
}
