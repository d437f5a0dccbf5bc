import { expect, it } from 'vitest';
import { ic3 } from '../../engines/ic3/ic3.js';
import { expectRightOutcome } from '../support/check-outcome.js';
import { shortestBug } from '../support/explicit-state.js';
import { forRandomSystems } from '../support/random-system.js';
import { runEngine } from '../support/run-engine.js';

const variants = Object.entries(ic3.options).flatMap(([name, { choices }]) =>
  choices.map((choice) => ({ [name]: choice })),
);

it.each(['none', 'quick', 'full'])('agrees with explicit-state search (%s)', (level) => {
  forRandomSystems(700, { maxLatches: 8 }, (system, seed) => {
    const options = variants[Math.abs(seed) % variants.length];
    expectRightOutcome(system, runEngine(ic3, system, { level, seed, options }));
  });
});

it('reports a bug exactly if it lies within the depth limit', () => {
  forRandomSystems(500, {}, (system, seed) => {
    const maxDepth = Math.abs(seed) % 8;
    const outcome = runEngine(ic3, system, { maxDepth });
    expect(outcome.verdict === 'unsafe').toBe((shortestBug(system) ?? Infinity) <= maxDepth);
    if (outcome.verdict === 'unknown') expect(outcome.bound).toBe(maxDepth);
    else expectRightOutcome(system, outcome);
    if (outcome.verdict === 'unsafe')
      expect(outcome.trace.inputs.length).toBeLessThanOrEqual(maxDepth + 1);
  });
});
