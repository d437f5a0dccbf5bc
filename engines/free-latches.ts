import { type Lit, type Lits, TRUE, type Variable, variableOf } from '../src/aig/literal.js';

/** The free variables of a PQE problem that stand for latches, and the way back to the latches. */
export class FreeLatches {
  private readonly latchOf: Map<Variable, Lit> = new Map();

  /** A latch may be a constant in the formula, or share its variable with another. */
  constructor(latches: Lits, inFormula: (latch: Lit) => Lit) {
    for (const latch of latches) {
      const lit = inFormula(latch);
      if (lit > TRUE) this.latchOf.set(variableOf(lit), latch ^ (lit & 1));
    }
  }

  variables(): Variable[] {
    return [...this.latchOf.keys()];
  }

  overLatches(clause: readonly Lit[]): Lit[] {
    return clause.map((lit) => (this.latchOf.get(variableOf(lit)) as Lit) ^ (lit & 1));
  }
}
