import { type Lit, type Lits, not, type Variable, variableOf } from '../../aig/literal.js';
import type { Checkpoint } from '../../sat/solver.js';
import type { Solvers } from '../../sat/solvers.js';
import {
  isFalseAt,
  isTautology,
  type Point,
  pointOf,
  sortedClause,
  variablesOf,
} from './clauses.js';
import { pivotSolvers } from './pivot-solver.js';

/** An assignment that falsifies some clauses, all of which have one literal. */
export interface BoundaryPoint {
  readonly lit: Lit;
  readonly point: Point;
  /** Their positions in the formula, from 0. */
  readonly falsified: readonly number[];
  /** Whether a resolvent eliminates it. If not, making `lit` true satisfies the formula. */
  readonly isRemovable: boolean;
}

/** One boundary point for each of the variables that has any (find_bp). */
export function* findBoundaryPoints(
  formula: readonly Lits[],
  pivots: readonly Variable[],
  solvers: Solvers,
  checkpoint?: Checkpoint,
): Generator<BoundaryPoint> {
  const variables = variablesOf(formula);
  const candidates = new Map<Variable, { lit: Lit; clause: Lits }[]>(pivots.map((v) => [v, []]));
  for (const clause of formula.map(sortedClause)) {
    if (isTautology(clause)) continue;
    for (const lit of clause) candidates.get(variableOf(lit))?.push({ lit, clause });
  }
  const used = [...candidates.keys()].filter((pivot) => candidates.get(pivot)?.length);
  for (const solver of pivotSolvers(solvers, variables.at(-1) ?? 0, used)) {
    for (const clause of formula) solver.addClause(clause);
    for (const pivot of solver.pivots) {
      checkpoint?.();
      const lit = candidates.get(pivot)?.find(({ clause }) => solver.hasPoint(pivot, clause))?.lit;
      if (lit === undefined) continue;
      const [point, twin] = [not(lit), lit].map((own) =>
        pointOf(variables, (other) =>
          variableOf(other) === pivot ? other === own : solver.value(other),
        ),
      );
      const falsified = formula.flatMap((clause, i) => (isFalseAt(point, clause) ? [i] : []));
      yield { lit, point, falsified, isRemovable: formula.some((c) => isFalseAt(twin, c)) };
    }
  }
}
