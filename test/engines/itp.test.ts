import { describe, expect, it } from 'vitest';
import { itp } from '../../engines/itp/itp.js';
import { expectRightOutcome } from '../support/check-outcome.js';
import { shortestBug } from '../support/explicit-state.js';
import { forRandomSystems } from '../support/random-system.js';
import { runEngine } from '../support/run-engine.js';

describe('itp', () => {
  it.each(['none', 'full'])('agrees with explicit search, with evidence (%s)', (level) => {
    forRandomSystems(400, { maxLatches: 8 }, (system) => {
      const outcome = runEngine(itp, system, { level });
      expectRightOutcome(system, outcome);
      if (outcome.verdict === 'safe') expect(outcome.proof).toBeDefined();
      else expect(outcome.trace.inputs.length - 1).toBe(shortestBug(system));
    });
  });

  it('stops at the depth limit, with that bound', () => {
    forRandomSystems(400, {}, (system) => {
      const depth = shortestBug(system);
      if (!depth) return;
      const short = runEngine(itp, system, { maxDepth: depth - 1 });
      expect(short).toMatchObject({ verdict: 'unknown', bound: depth - 1 });
      expect(runEngine(itp, system, { maxDepth: depth }).verdict).toBe('unsafe');
    });
  });
});
