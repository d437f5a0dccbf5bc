import { type Lit, not } from '../../src/aig/literal.js';
import type { Solver } from '../../src/sat/solver.js';
import type { Unroller } from '../../src/system/unroller.js';

/**
 * Simple-path constraints on demand (Eén and Sörensson, 2003): two steps are told to differ only
 * after a model has given them the same state.
 */
export class SimplePath {
  /** The constraints bind only where this is assumed, so a core tells whether they were needed. */
  readonly guard: Lit;
  /** The pairs of steps that have been told to differ. */
  pairCount: number = 0;
  private readonly states: Lit[][] = [];

  constructor(
    private readonly solver: Solver,
    private readonly unroller: Unroller,
    private readonly latches: readonly Lit[],
  ) {
    this.guard = solver.newLiteral();
  }

  /** Is there a model whose states up to step `last` all differ? `last` must never shrink. */
  exists(last: number, assumptions: readonly Lit[] = []): boolean {
    for (let step = this.states.length; step <= last; step++) {
      this.states.push(this.latches.map((latch) => this.unroller.at(step, latch)));
    }
    while (this.solver.solve(assumptions.concat(this.guard))) {
      const repeats = this.findRepeats();
      if (repeats.length === 0) return true;
      for (const [earlier, later] of repeats) this.separate(earlier, later);
    }
    return false;
  }

  private findRepeats(): [Lit[], Lit[]][] {
    const visits = new Map<string, Lit[]>();
    const repeats: [Lit[], Lit[]][] = [];
    const bits = Buffer.alloc(this.latches.length);
    for (const state of this.states) {
      for (let i = 0; i < state.length; i++) bits[i] = Number(this.solver.value(state[i]));
      const key = bits.toString('latin1');
      const earlier = visits.get(key);
      if (earlier) repeats.push([earlier, state]);
      visits.set(key, state);
    }
    return repeats;
  }

  private separate(earlier: readonly Lit[], later: readonly Lit[]): void {
    const { solver } = this;
    const clause = [not(this.guard)];
    earlier.forEach((a, i) => {
      if (a === later[i]) return;
      const differs = solver.newLiteral();
      solver.addClause([not(differs), a, later[i]]);
      solver.addClause([not(differs), not(a), not(later[i])]);
      clause.push(differs);
    });
    solver.addClause(clause);
    this.pairCount++;
  }
}
