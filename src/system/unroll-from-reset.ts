import { type Lit, not } from '../aig/literal.js';
import { latchLit } from '../aig/netlist.js';
import { encodeGates, stepRoots } from './gate-cnf.js';
import { hasResetFunction, type TransitionSystem } from './transition-system.js';
import { type ClauseSink, Unroller } from './unroller.js';

/**
 * An unrolling from the initial states that also knows `signals`. Reset functions become clauses
 * of step 0: removing them would add a latch, and so change which states of a path are equal.
 */
export function unrollFromReset(
  system: TransitionSystem,
  solver: ClauseSink,
  signals: readonly Lit[] = [],
): Unroller {
  const cnf = encodeGates(system.aig, stepRoots(system).concat(Array.from(system.reset), signals));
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
