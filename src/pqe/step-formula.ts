import { AigBuilder } from '../aig/aig.js';
import { ConeCopier } from '../aig/cone.js';
import { type Lit, literalOf, not, TRUE, type Variable, variableOf } from '../aig/literal.js';
import { latchLit } from '../aig/netlist.js';
import type { Checkpoint } from '../sat/solver.js';
import { encodedLit, encodeGates } from '../system/gate-cnf.js';
import { hasResetFunction, type TransitionSystem } from '../system/transition-system.js';
import { PqeFormula } from './formula.js';
import type { PqeProblem } from './pqe.js';

/**
 * A system unrolled from its initial states, with the last step's latches free. Two clauses tie
 * each of those to the function that computes it, and a problem takes one of them out.
 */
export class StepFormula {
  readonly formula: PqeFormula = new PqeFormula();
  /** Each latch's value in the last step. It may be a constant. */
  readonly values: readonly Lit[];
  /** The variables from here on are copies of `values`; the one after them is tied by a problem. */
  private readonly firstFree: Variable;

  constructor(system: TransitionSystem, steps: number, checkpoint?: Checkpoint) {
    const { aig, state, conditions } = unroll(system, steps, checkpoint);
    const cnf = encodeGates(aig, state.concat(conditions));
    this.formula.defineGates(cnf);
    this.firstFree = cnf.size;
    this.values = state.map((lit) => encodedLit(cnf, lit));
    this.values.forEach((value, latch) => {
      const copy = literalOf(cnf.size + latch);
      if (value > TRUE) this.formula.defineGate(variableOf(copy), ties(copy, value));
      else this.formula.addClause([copy ^ value ^ 1]);
    });
    for (const lit of conditions) if (lit !== TRUE) this.formula.addClause([encodedLit(cnf, lit)]);
  }

  /** Takes out the clause that keeps the latch from having `value` when its function has not. */
  problemFor(latch: number, value: boolean): PqeProblem {
    const loose = this.firstFree + this.values.length;
    const [forcesTrue, forcesFalse] = ties(literalOf(loose), this.values[latch]);
    const others = this.values.flatMap((_, i) => (i === latch ? [] : [this.firstFree + i]));
    return {
      take: [value ? forcesFalse : forcesTrue],
      keep: [value ? forcesTrue : forcesFalse],
      free: [loose].concat(others),
    };
  }

  /** The latch that a free variable of `problemFor(target)` stands for. */
  latchOf(variable: Variable, target: number): number {
    const latch = variable - this.firstFree;
    return latch === this.values.length ? target : latch;
  }
}

const ties = (copy: Lit, value: Lit): Lit[][] => [
  [copy, not(value)],
  [not(copy), value],
];

/** The latches after so many steps, and what the resets and constraints on the way demand. */
function unroll(
  system: TransitionSystem,
  steps: number,
  checkpoint: Checkpoint | undefined,
): { aig: AigBuilder; state: Lit[]; conditions: Lit[] } {
  const aig = new AigBuilder();
  const conditions: Lit[] = [];
  let state = Array.from(system.reset, (reset) => (reset <= TRUE ? reset : aig.addLeaf()));
  for (let step = 0; step < steps; step++) {
    checkpoint?.();
    const copier = new ConeCopier(system.aig, aig);
    state.forEach((lit, latch) => copier.bind(latchLit(system, latch), lit));
    for (let latch = 0; step === 0 && latch < system.latchCount; latch++) {
      if (!hasResetFunction(system, latch)) continue;
      conditions.push(aig.same(state[latch], copier.copy(system.reset[latch])));
    }
    for (const lit of system.constraints) conditions.push(copier.copy(lit));
    state = Array.from(system.next, (lit) => copier.copy(lit));
  }
  return { aig, state, conditions };
}
