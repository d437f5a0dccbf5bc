import { describe, expect, it } from 'vitest';
import { combinationLock } from '../../circuits/lock.js';
import { timer } from '../../circuits/timer.js';
import { circuitOf } from '../../src/aiger/circuit.js';
import { parseAiger } from '../../src/aiger/read.js';
import { miterOf } from '../../src/system/miter.js';
import { pairPorts } from '../../src/system/ports.js';
import { shortestBug, stepsByState } from '../support/explicit-state.js';
import { forRandomSystems, randomSystem } from '../support/random-system.js';

const join = (a, b, match?) => {
  const [first, second] = [a, b].map((side) =>
    typeof side === 'string' ? parseAiger(side) : side,
  );
  return miterOf({ name: 'a.aag', circuit: first }, { name: 'b.aag', circuit: second }, match);
};

/** The output is the first input without the second. */
const gate = (symbols: string) => `aag 3 2 0 1 1\n2\n4\n6\n6 2 5\n${symbols}`;
const MIRRORED = 'aag 3 2 0 1 1\n2\n4\n6\n6 4 3\ni0 y\ni1 x\n';

describe('pairing ports', () => {
  it('goes by name, and then by position', () => {
    const { pairs } = pairPorts(['x', undefined, 'y', 'p'], ['y', 'q', 'x', 'r']);
    expect(pairs.map(([, j]) => j)).toEqual([2, 1, 0, 3]);
  });

  it('does not trust a name that two ports bear', () => {
    expect(pairPorts(['x', 'x', 'y'], ['y', 'x', 'x']).pairs.map(([, j]) => j)).toEqual([1, 2, 0]);
  });

  it('follows names across a change of order, unless told not to', () => {
    const named = gate('i0 x\ni1 y\n');
    expect(shortestBug(join(named, MIRRORED).circuit)).toBeUndefined();
    expect(shortestBug(join(named, MIRRORED, 'position').circuit)).toBe(0);
    expect(shortestBug(join(gate(''), MIRRORED).circuit)).toBe(0);
  });

  it('tells of renamed ports and of extra inputs', () => {
    expect(join(gate('i0 x\ni1 y\n'), gate('i0 x\ni1 z\n')).notes).toEqual([
      expect.stringMatching(/input .y. is paired with .z. by position/),
    ]);
    const clocked = 'aag 4 3 0 1 1\n2\n4\n6\n8\n8 4 7\ni0 clk\ni1 x\ni2 y\n';
    const { circuit, notes } = join(gate('i0 x\ni1 y\n'), clocked);
    expect(shortestBug(circuit)).toBeUndefined();
    expect(notes).toEqual([expect.stringMatching(/only b.aag has the input .clk./)]);
  });

  it('refuses ports that cannot be paired', () => {
    expect(() => join(gate(''), 'aag 1 1 0 1 0\n2\n2\n')).toThrow(/a.aag: it has 2 inputs and b/);
    expect(() => join(gate(''), 'aag 2 2 0 2 0\n2\n4\n2\n4\n')).toThrow(/b.aag: it has 2 outputs/);
    expect(() => join(gate(''), 'aag 2 2 0 0 0\n2\n4\n')).toThrow(/b.aag: it has no output/);
  });
});

describe('a miter', () => {
  it('finds every circuit equal to itself, uninitialised latches and all', () => {
    forRandomSystems(60, { maxLatches: 3 }, (system) => {
      expect(shortestBug(join(circuitOf(system), circuitOf(system)).circuit)).toBeUndefined();
    });
  });

  it('fails in the first step in which two circuits can differ', () => {
    const shape = { maxLatches: 3, resetFunctions: false };
    const isPlain = (system) => system.reset.every((lit) => lit <= 1);
    let compared = 0;
    forRandomSystems(300, shape, (a, seed) => {
      const b = randomSystem(seed + 1, shape);
      if (a.inputCount !== b.inputCount || !isPlain(a) || !isPlain(b)) return;
      const [stepsA, stepsB] = [a, b].map(stepsByState);
      const start = (system) => system.reset.reduce((state, bit, i) => state | (bit << i), 0);
      const layers = [new Set([start(a) + 8 * start(b)])];
      const depth = Array.from({ length: 64 }).findIndex((_, k) => {
        const steps = [...layers[k]].flatMap((both) =>
          stepsA[both & 7].flatMap((x) =>
            stepsB[both >> 3].filter((y) => y.inputs === x.inputs).map((y) => [x, y]),
          ),
        );
        layers.push(new Set(steps.map(([x, y]) => x.next + 8 * y.next)));
        return steps.some(([x, y]) => x.value(a.bad[0]) !== y.value(b.bad[0]));
      });
      expect(shortestBug(join(circuitOf(a), circuitOf(b)).circuit) ?? -1).toBe(depth);
      compared++;
    });
    expect(compared).toBeGreaterThan(30);
  });
});

describe('the families of circuits', () => {
  it.each(['inverted', 'gray'])('has a timer in %s form that ticks like the binary one', (form) => {
    expect(shortestBug(timer(3, form))).toBe(7);
    expect(shortestBug(join(timer(3), timer(3, form)).circuit)).toBeUndefined();
  });

  it('has a lock whose bug is as deep as its code is long', () => {
    expect([1, 8, 13].map((length) => shortestBug(combinationLock(length)))).toEqual([1, 8, 13]);
  });
});
