import { FALSE, type Lit, TRUE } from '../aig/literal.js';
import { latchLit, type Netlist } from '../aig/netlist.js';

/** What engines and transformations work on: a circuit without its names. */
export type TransitionSystem = Netlist;

/** The system alone, without whatever else the object carries. */
export function systemOf(netlist: Netlist): TransitionSystem {
  const { aig, inputCount, latchCount, next, reset, constraints, bad, justice, fairness } = netlist;
  return { aig, inputCount, latchCount, next, reset, constraints, bad, justice, fairness };
}

/** The system with these safety properties and no others. */
export function withBad(system: TransitionSystem, bad: readonly Lit[]): TransitionSystem {
  return { ...systemOf(system), bad, justice: [], fairness: [] };
}

/** Every literal that a constraint or a property reads directly. */
export function observedLits(system: TransitionSystem): Lit[] {
  return [...system.constraints, ...system.bad, ...system.justice.flat(), ...system.fairness];
}

export function hasResetFunction(system: TransitionSystem, latch: number): boolean {
  return system.reset[latch] > TRUE && system.reset[latch] !== latchLit(system, latch);
}

/** The literals that hold initially. Without reset functions, they define the initial states. */
export function initialCube(system: TransitionSystem): Lit[] {
  const cube: Lit[] = [];
  system.reset.forEach((reset, latch) => {
    if (reset <= TRUE) cube.push(latchLit(system, latch) ^ (reset === FALSE ? 1 : 0));
  });
  return cube;
}
