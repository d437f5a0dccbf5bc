/**
 * The share of mandatory resolutions (SMR) of "Boundary Points and Resolution". A resolution on x
 * is mandatory if its resolvent eliminates a boundary point: if some assignment falsifies the
 * resolvent, and satisfies each earlier clause that does not mention x. That is one SAT query a
 * resolution. The queries are grouped by x, so that they share what the solver learns.
 */
import type { Lit, Variable } from '../../aig/literal.js';
import type { Checkpoint } from '../../sat/solver.js';
import type { Solvers } from '../../sat/solvers.js';
import type { ClauseId, Refutation } from './derivation.js';
import { pivotSolvers } from './pivot-solver.js';

export interface SmrSettings {
  /** Judge the first resolution and then each n-th. The default is 1. */
  readonly every?: number;
  /** Judge a resolution against the clauses that the proof still needs, not all earlier ones. */
  readonly cut?: boolean;
  readonly checkpoint?: Checkpoint;
}

export interface Judgement {
  readonly resolvent: ClauseId;
  readonly isMandatory: boolean;
}

/** Judges the resolutions, in no particular order. */
export function* judgeResolutions(
  { derivation, empty }: Refutation,
  solvers: Solvers,
  { every = 1, cut = false, checkpoint }: SmrSettings = {},
): Generator<Judgement> {
  const { inputCount, size } = derivation;
  const lastJudged = new Map<Variable, ClauseId>();
  for (let id = inputCount; id < size; id += every) lastJudged.set(derivation.pivot(id), id);
  let lastVariable = 0;
  for (let id = 0; id < inputCount; id++) {
    lastVariable = Math.max(lastVariable, (derivation.literals(id).at(-1) ?? 0) >> 1);
  }
  const lastUses = derivation.lastUses(empty);
  // Pivots that are done with at about the same time share a solver, which then stops early.
  const pivots = [...lastJudged].sort((a, b) => a[1] - b[1]).map(([pivot]) => pivot);

  for (const solver of pivotSolvers(solvers, lastVariable, pivots)) {
    const end = lastJudged.get(solver.pivots[solver.pivots.length - 1]) ?? 0;
    const guards = new Map<ClauseId, Lit>();
    for (let id = 0; id <= end; id++) {
      const clause = derivation.literals(id);
      const isJudged = id >= inputCount && (id - inputCount) % every === 0;
      if (isJudged && solver.pivots.includes(derivation.pivot(id))) {
        checkpoint?.();
        for (const [earlier, guard] of guards) {
          if (lastUses[earlier] >= id) continue;
          solver.retire(guard);
          guards.delete(earlier);
        }
        const isMandatory = solver.hasPoint(derivation.pivot(id), clause, guards.values());
        yield { resolvent: id, isMandatory };
      } else if (id % 4096 === 0) checkpoint?.();
      if (!cut || lastUses[id] >= end) solver.addClause(clause);
      else if (lastUses[id] >= 0) guards.set(id, solver.addGuardedClause(clause));
    }
  }
}
