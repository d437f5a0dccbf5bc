import {
  type Lit,
  type Lits,
  literalOf,
  not,
  type Variable,
  variableOf,
} from '../../aig/literal.js';
import type { Solver } from '../../sat/solver.js';
import type { Solvers } from '../../sat/solvers.js';

/** More pivots to a solver mean fewer copies of the formula, but longer learned clauses. */
const PIVOTS_PER_SOLVER: number = 16;

/**
 * Solves a formula without the clauses that mention a variable, for each of a few such pivots.
 * A pivot's negative literal is a variable of its own, so that both literals can be made true.
 */
class PivotSolver {
  private readonly rails: Map<Variable, { negative: Lit; tied: Lit }> = new Map();
  private readonly renamed: Lit[] = [];

  constructor(
    private readonly solver: Solver,
    lastVariable: Variable,
    readonly pivots: readonly Variable[],
  ) {
    solver.reserve(lastVariable + 1);
    for (const pivot of pivots) {
      const rail = { negative: solver.newLiteral(), tied: solver.newLiteral() };
      this.rails.set(pivot, rail);
      solver.addClause([literalOf(pivot), rail.negative]);
      solver.addClause([not(literalOf(pivot)), not(rail.negative), not(rail.tied)]);
    }
  }

  addClause(clause: Lits): void {
    this.solver.addClause(this.rename(clause));
  }

  /** Adds a clause that counts only in queries that name the returned guard. */
  addGuardedClause(clause: Lits): Lit {
    const guard = this.solver.newLiteral();
    this.solver.addClause([...this.rename(clause), not(guard)]);
    return guard;
  }

  retire(guard: Lit): void {
    this.solver.addClause([not(guard)]);
  }

  /** Is there a point that falsifies `clause`, pivot apart, and no clause without the pivot? */
  hasPoint(pivot: Variable, clause: Lits, guards: Iterable<Lit> = []): boolean {
    const assumptions = [...guards];
    for (const [variable, { negative, tied }] of this.rails) {
      if (variable === pivot) assumptions.push(literalOf(pivot), negative);
      else assumptions.push(tied);
    }
    for (const lit of clause) if (variableOf(lit) !== pivot) assumptions.push(not(lit));
    return this.solver.solve(assumptions);
  }

  /** After `hasPoint`, for any variable but that pivot. */
  value(lit: Lit): boolean {
    return this.solver.value(lit);
  }

  private rename(clause: Lits): Lit[] {
    const { renamed } = this;
    renamed.length = 0;
    for (const lit of clause) {
      renamed.push((lit & 1 ? this.rails.get(variableOf(lit))?.negative : undefined) ?? lit);
    }
    return renamed;
  }
}

/** Empty solvers that serve all the pivots between them. Each is freed when the next is taken. */
export function* pivotSolvers(
  solvers: Solvers,
  lastVariable: Variable,
  pivots: readonly Variable[],
): Generator<PivotSolver> {
  for (let first = 0; first < pivots.length; first += PIVOTS_PER_SOLVER) {
    const solver = solvers.kernel();
    try {
      yield new PivotSolver(solver, lastVariable, pivots.slice(first, first + PIVOTS_PER_SOLVER));
    } finally {
      solver.dispose();
    }
  }
}
