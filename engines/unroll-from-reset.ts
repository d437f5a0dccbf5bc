import { type Lit, not } from '../src/aig/literal.js';
import { latchLit } from '../src/aig/netlist.js';
import type { Checkpoint } from '../src/sat/solver.js';
import { encodeCompactly } from '../src/simplify/eliminate-variables.js';
import { stepRoots } from '../src/system/gate-cnf.js';
import { hasResetFunction, type TransitionSystem } from '../src/system/transition-system.js';
import { type ClauseSink, Unroller } from '../src/system/unroller.js';

/**
 * An unrolling from the initial states that also knows `signals`. Reset functions become clauses
 * of step 0: removing them would add a latch, and so change which states of a path are equal.
 */
export function unrollFromReset(
  system: TransitionSystem,
  solver: ClauseSink,
  checkpoint: Checkpoint,
  signals: readonly Lit[] = [],
): Unroller {
  const cnf = encodeCompactly(
    system,
    checkpoint,
    stepRoots(system).concat(Array.from(system.reset), signals),
  );
  const reset = system.reset.map((lit, i) =>
    hasResetFunction(system, i) ? latchLit(system, i) : lit,
  );
  const unroller = new Unroller({ ...system, reset }, solver, 'initial', cnf);
  system.reset.forEach((lit, i) => {
    if (lit === reset[i]) return;
    const [latch, value] = [unroller.at(0, reset[i]), unroller.at(0, lit)];
    solver.addClause([not(latch), value]);
    solver.addClause([latch, not(value)]);
  });
  return unroller;
}
