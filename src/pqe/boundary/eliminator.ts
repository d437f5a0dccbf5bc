import {
  type Lit,
  type Lits,
  literalOf,
  not,
  type Variable,
  variableOf,
} from '../../aig/literal.js';
import type { Checkpoint, Solver } from '../../sat/solver.js';
import type { Solvers } from '../../sat/solvers.js';
import { isTautology, mentions, variablesOf } from './clauses.js';
import { type ClauseId, Derivation } from './derivation.js';

/** A formula that gains the resolvents which eliminate boundary points, and can lose clauses. */
export class Eliminator {
  readonly derivation: Derivation;
  /** The clauses of the formula as it stands. */
  readonly current: Set<ClauseId> = new Set();
  /** The empty clause, once there is one. It leaves no boundary point. */
  empty: ClauseId | undefined;
  private readonly occurrences: Map<Lit, Set<ClauseId>> = new Map();
  private readonly lastVariable: Variable;

  constructor(
    formula: readonly Lits[],
    private readonly solvers: Solvers,
    private readonly checkpoint?: Checkpoint,
  ) {
    this.derivation = new Derivation(formula);
    this.lastVariable = variablesOf(formula).at(-1) ?? 0;
    for (let id = 0; id < formula.length; id++) {
      if (!isTautology(this.derivation.literals(id))) this.add(id);
    }
  }

  clausesWith(lit: Lit): ReadonlySet<ClauseId> {
    return this.occurrences.get(lit) ?? new Set();
  }

  /**
   * Adds resolvents on the variable until none of its boundary points is removable, and returns
   * them. Each one eliminates a point that the earlier ones left (find_bp, elim_bp).
   */
  eliminatePoints(pivot: Variable): ClauseId[] {
    const { derivation } = this;
    const sides = [literalOf(pivot), not(literalOf(pivot))].map((lit) => [
      ...this.clausesWith(lit),
    ]);
    const resolvents: ClauseId[] = [];
    this.checkpoint?.();
    if (sides.some((side) => side.length === 0)) return resolvents;
    const solver = this.solvers.kernel();
    try {
      solver.reserve(this.lastVariable + 1);
      for (const id of this.current) {
        const clause = derivation.literals(id);
        if (!mentions(clause, pivot)) solver.addClause(clause);
      }
      for (const side of sides) this.requireFalseClause(solver, side, pivot);
      while (solver.solve()) {
        this.checkpoint?.();
        const [positive, negative] = sides.map((side) => this.shortestFalse(solver, side, pivot));
        const resolvent = derivation.resolve(positive, negative, pivot);
        this.add(resolvent);
        resolvents.push(resolvent);
        solver.addClause(derivation.literals(resolvent));
      }
    } finally {
      solver.dispose();
    }
    return resolvents;
  }

  /** With no removable boundary point left, this is existential quantification of the variable. */
  removeClausesOf(variable: Variable): void {
    for (const lit of [literalOf(variable), not(literalOf(variable))]) {
      for (const id of this.clausesWith(lit)) this.remove(id);
    }
  }

  removeSubsumedBy(id: ClauseId): void {
    const clause = this.derivation.literals(id);
    if (clause.length === 0 || !this.current.has(id)) return;
    const rarest = clause.reduce((a, b) =>
      this.clausesWith(b).size < this.clausesWith(a).size ? b : a,
    );
    for (const other of this.clausesWith(rarest)) {
      const lits = this.derivation.literals(other);
      if (other !== id && clause.every((lit) => lits.includes(lit))) this.remove(other);
    }
  }

  private requireFalseClause(solver: Solver, side: readonly ClauseId[], pivot: Variable): void {
    const selectors = side.map((id) => {
      const selector = solver.newLiteral();
      for (const lit of this.derivation.literals(id)) {
        if (variableOf(lit) !== pivot) solver.addClause([not(selector), not(lit)]);
      }
      return selector;
    });
    solver.addClause(selectors);
  }

  private shortestFalse(solver: Solver, side: readonly ClauseId[], pivot: Variable): ClauseId {
    const { derivation } = this;
    const isFalse = (id: ClauseId): boolean =>
      derivation.literals(id).every((lit) => variableOf(lit) === pivot || !solver.value(lit));
    return side
      .filter(isFalse)
      .reduce((a, b) => (derivation.literals(b).length < derivation.literals(a).length ? b : a));
  }

  private add(id: ClauseId): void {
    const clause = this.derivation.literals(id);
    if (clause.length === 0) this.empty ??= id;
    this.current.add(id);
    for (const lit of clause) {
      this.occurrences.set(lit, (this.occurrences.get(lit) ?? new Set<ClauseId>()).add(id));
    }
  }

  private remove(id: ClauseId): void {
    this.current.delete(id);
    for (const lit of this.derivation.literals(id)) this.occurrences.get(lit)?.delete(id);
  }
}
