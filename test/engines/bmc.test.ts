import { expect, it } from 'vitest';
import { bmc } from '../../engines/bmc.js';
import { expectValidTrace } from '../support/check-outcome.js';
import { shortestBug } from '../support/explicit-state.js';
import { forRandomSystems } from '../support/random-system.js';
import { runEngine } from '../support/run-engine.js';

it.each(['none', 'quick', 'full'])('finds a shortest bug or reaches the bound (%s)', (level) => {
  forRandomSystems(500, {}, (system, seed) => {
    const maxDepth = Math.abs(seed) % 40;
    const depth = shortestBug(system) ?? Infinity;
    const outcome = runEngine(bmc, system, {
      level,
      maxDepth,
      options: { stride: String(seed & 7) },
    });
    if (depth > maxDepth)
      return expect(outcome).toMatchObject({ verdict: 'unknown', bound: maxDepth });
    expectValidTrace(system, outcome.trace);
    expect(outcome.trace.inputs.length).toBe(depth + 1);
  });
});
