import { describe, expect, it } from 'vitest';
import { AigBuilder } from '../../src/aig/aig.js';
import { findConstantLatches } from '../../src/simplify/constant-latches.js';
import { findEqualSignals } from '../../src/simplify/correspondence.js';
import { simplify } from '../../src/simplify/simplify.js';
import { SystemBuilder } from '../../src/system/system-builder.js';
import { evaluate, shortestBug, stepsByDepth } from '../support/explicit-state.js';
import { forRandomSystems } from '../support/random-system.js';
import { solvers } from '../support/run-engine.js';

const context = { solvers, checkpoint: () => {}, seed: 1 };
const allBelow = (bits) => Array.from({ length: 2 ** bits }, (_, i) => i);

/** The states that a path enters, also those that it cannot leave. */
function enteredStates(system) {
  const isInitial = (state) =>
    system.reset.every((lit, i) => lit > 1 || lit === ((state >> i) & 1));
  const successors = stepsByDepth(system).flatMap((layer) => layer.map((step) => step.next));
  return new Set([...allBelow(system.latchCount).filter(isInitial), ...successors]);
}

function countWrongMerges(system, representatives, states) {
  let wrong = 0;
  for (const state of states) {
    for (const inputs of allBelow(system.inputCount)) {
      const value = evaluate(system, state, inputs);
      wrong += representatives.filter((lit, v) => value(lit) !== value(2 * v)).length;
    }
  }
  return wrong;
}

describe.each([
  ['constant latches', (system) => findConstantLatches(system, () => {}), enteredStates],
  [
    'equal latches',
    (system, budget) => findEqualSignals(system, 'latches', context, () => budget),
    enteredStates,
  ],
  [
    'equal signals',
    (system, budget) => findEqualSignals(system, 'signals', context, () => budget),
    enteredStates,
  ],
  [
    'equal gates',
    (system, budget) => findEqualSignals(system, 'gates', context, () => budget),
    (system) => allBelow(system.latchCount),
  ],
])('the search for %s', (_, find, statesOf) => {
  it('merges only what is equal under any inputs, whatever its budget', () => {
    let merged = 0;
    forRandomSystems(200, { resetFunctions: false }, (system, seed) => {
      const representatives = find(system, seed % 2 ? Infinity : Math.abs(seed) % 1000);
      if (!representatives) return;
      merged += representatives.filter((lit, v) => lit !== 2 * v).length;
      expect(countWrongMerges(system, representatives, statesOf(system))).toBe(0);
    });
    expect(merged).toBeGreaterThan(30);
  });
});

it('keeps the earliest failing step of every property', () => {
  forRandomSystems(200, { bad: 3 }, (system) => {
    const simplified = simplify(system, 'full', context).system;
    const depths = (each) => system.bad.map((_, property) => shortestBug(each, property));
    expect(depths(simplified)).toEqual(depths(system));
  });
});

it('sees that two differently written counters agree', () => {
  const builder = new SystemBuilder();
  const aig: AigBuilder = builder.aig;
  const enable = builder.addInput();
  let [carry, borrow] = [enable, enable];
  const differences = Array.from({ length: 24 }, () => {
    const [up, down] = [builder.addLatch(0), builder.addLatch(1)];
    builder.setNext(up, aig.xor(up, carry));
    builder.setNext(down, aig.and(aig.or(down, borrow), aig.and(down, borrow) ^ 1));
    [carry, borrow] = [aig.and(carry, up), aig.and(borrow, down ^ 1)];
    return aig.same(up, down);
  });
  builder.bad = [aig.any(differences)];
  expect(simplify(builder.build(), 'full', context).system).toMatchObject({
    latchCount: 0,
    bad: [0],
  });
});

it('goes on merging gates for as long as its budget grows with them', () => {
  const builder = new SystemBuilder();
  const { aig } = builder;
  builder.bad = Array.from({ length: 200 }, () => {
    const [a, b, c] = [0, 1, 2].map(() => builder.addInput());
    return aig.xor(aig.xor(a, aig.xor(b, c)), aig.xor(aig.xor(a, b), c));
  });
  const system = builder.build();
  const constantsWith = (budget) => {
    const representatives = findEqualSignals(system, 'gates', context, budget);
    return system.bad.filter((lit) => representatives[lit >> 1] <= 1).length;
  };
  const first = 6 * system.aig.size;
  expect(constantsWith(() => first)).toBeLessThan(150);
  expect(constantsWith((merged) => first + 500 * merged)).toBe(200);
});
