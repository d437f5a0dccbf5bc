import { describe, expect, it } from 'vitest';
import { liftOutcome } from '../../engines/engine.js';
import { ic3 } from '../../engines/ic3/ic3.js';
import { parseAiger } from '../../src/aiger/read.js';
import { addMonitor } from '../../src/system/monitor.js';
import { addStuttering } from '../../src/system/stuttering.js';
import { expectRightOutcome } from '../support/check-outcome.js';
import { shortestBug, stepsByState } from '../support/explicit-state.js';
import { forRandomSystems, randomSystem } from '../support/random-system.js';
import { runEngine } from '../support/run-engine.js';

const SMALL = { maxLatches: 4 };

describe.each([
  ['stuttering', addStuttering, 0],
  ['the monitor', addMonitor, 1],
])('%s', (_, transform, delay) => {
  it('keeps the shortest bug, and leads evidence back', () => {
    forRandomSystems(250, SMALL, (system) => {
      const transformation = transform(system);
      const depth = shortestBug(system);
      expect(shortestBug(transformation.system)).toBe(depth === undefined ? depth : depth + delay);
      const outcome = runEngine(ic3, transformation.system);
      expectRightOutcome(system, liftOutcome(transformation, outcome));
    });
  });
});

it('lets every state stay as it is, whatever the constraints say', () => {
  forRandomSystems(100, SMALL, (original) => {
    const { system, moves } = addStuttering(original);
    const stays = (step) => !step.value(moves) && step.next === step.state;
    expect(stepsByState(system).every((steps) => steps.some(stays))).toBe(true);
  });
});

it('strips the steps that stutter or break a constraint from a witness', () => {
  // The latch is set by a step, and is bad; the constraint is the input.
  const { liftTrace } = addStuttering(parseAiger('aag 2 1 1 0 0 1 1\n2\n4 1\n4\n2\n'));
  const vectors = ['10', '01', '11', '00', '10'].map((bits) => Uint8Array.from(bits, Number));
  const { inputs } = liftTrace({ initial: Uint8Array.of(0), inputs: vectors });
  expect(inputs).toEqual([Uint8Array.of(1), Uint8Array.of(1)]);
});

it('does not part a reset function from the inputs of the first step', () => {
  // The latch starts as the input and is 0 afterwards; bad is the latch without the input.
  const system = parseAiger('aag 3 1 1 0 1 1\n2\n4 0 2\n6\n6 4 3\n');
  expect(shortestBug(addStuttering(system).system)).toBeUndefined();
});

it('demands no constraint in the step that shows the monitor', () => {
  // The first step is bad, and no step can follow it.
  const system = parseAiger('aag 1 0 1 0 0 1 1\n2 1\n3\n3\n');
  expect(shortestBug(addMonitor(system).system)).toBe(1);
});

it('refuses to add loops to a liveness check', () => {
  expect(() => addStuttering(randomSystem(1, { justice: 1 }))).toThrow(/loops/);
});
