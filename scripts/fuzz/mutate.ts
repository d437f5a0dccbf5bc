import { markCone } from '../../src/aig/cone.js';
import type { Lit } from '../../src/aig/literal.js';
import { latchLit } from '../../src/aig/netlist.js';
import type { Random } from '../../src/aig/random.js';
import { hasResetFunction, type TransitionSystem } from '../../src/system/transition-system.js';
import { oneOf } from './generate.js';

/** Stricter than AIGER, but simple: a reset function reads only earlier latches that have one. */
function hasOrderedResets(system: TransitionSystem): boolean {
  const computed = [...system.reset.keys()].filter((latch) => hasResetFunction(system, latch));
  return computed.every((latch, i) => {
    const cone = markCone(system.aig, [system.reset[latch]]);
    return computed.slice(i).every((later) => !cone[latchLit(system, later) >> 1]);
  });
}

/** One small change. Gates are not tidied, so one may come to read a constant or a signal twice. */
export function mutate(system: TransitionSystem, random: Random): TransitionSystem {
  const { size } = system.aig;
  const aig = { size, left: system.aig.left.slice(), right: system.aig.right.slice() };
  const [next, reset] = [system.next.slice(), system.reset.slice()];
  const constraints = [...system.constraints];
  const firstGate = 1 + system.inputCount + system.latchCount;
  const latch = random.below(Math.max(system.latchCount, 1));
  const below = (variable: number): Lit => random.below(2 * variable);
  const kind = random.below(6);
  if (kind < 3 && size > firstGate) {
    const gate = firstGate + random.below(size - firstGate);
    const [kept, old] = random.below(2)
      ? [aig.left[gate], aig.right[gate]]
      : [aig.right[gate], aig.left[gate]];
    const changed = oneOf(random, [old ^ 1, below(gate), below(gate), kept, random.below(2)]);
    aig.left[gate] = Math.max(kept, changed);
    aig.right[gate] = Math.min(kept, changed);
  } else if (kind === 3 && system.latchCount > 0) {
    next[latch] = oneOf(random, [next[latch] ^ 1, below(size), oneOf(random, [...next])]);
  } else if (kind === 4 && system.latchCount > 0) {
    reset[latch] = oneOf(random, [0, 1, latchLit(system, latch), below(size)]);
  } else {
    constraints.push(below(size) | 1);
  }
  const mutant = { ...system, aig, next, reset, constraints };
  return hasOrderedResets(mutant) ? mutant : system;
}
