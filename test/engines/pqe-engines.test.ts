import { describe, expect, it } from 'vitest';
import { lorIc, pcLor } from '../../engines/lor/lor.js';
import { provePropStar } from '../../engines/proveprop/proveprop-star.js';
import { proveProp } from '../../engines/proveprop/proveprop.js';
import { Random } from '../../src/aig/random.js';
import { PQE_SOLVER_NAMES } from '../../src/pqe/solvers.js';
import { expectRightOutcome } from '../support/check-outcome.js';
import { shortestBug } from '../support/explicit-state.js';
import { forRandomSystems } from '../support/random-system.js';
import { runEngine } from '../support/run-engine.js';

const RUNS = Number(process.env.RUNS ?? 100);

function randomOptions(engine, seed: number, pqe: string) {
  const random = new Random(seed);
  const entries = Object.entries(engine.options).map(([name, { choices = ['0', '2', '20'] }]) => [
    name,
    choices[random.below(choices.length)],
  ]);
  return { ...Object.fromEntries(entries), pqe };
}

describe.each([
  ['proveprop', proveProp, false],
  ['proveprop-star', provePropStar, false],
  ['pc-lor', pcLor, true],
  ['lor-ic', lorIc, true],
])('%s', (_, engine, givesProofs) => {
  it.each(PQE_SOLVER_NAMES)('agrees with explicit-state search (%s)', (pqe) => {
    // ds needs seconds for an unrolling of seven frames, however small the circuit.
    const maxLatches = pqe !== 'ds' ? 6 : givesProofs ? 4 : 2;
    forRandomSystems(RUNS, { maxLatches }, (system, seed) => {
      const outcome = runEngine(engine, system, {
        seed,
        options: randomOptions(engine, seed, pqe),
      });
      expectRightOutcome(system, outcome);
      expect(outcome.bound).toBeLessThan(shortestBug(system) ?? Infinity);
      if (outcome.verdict === 'safe') expect('proof' in outcome).toBe(givesProofs);
    });
  });

  it('reports a bug exactly if it lies within the depth limit', () => {
    forRandomSystems(2 * RUNS, {}, (system, seed) => {
      const maxDepth = Math.abs(seed) % 5;
      const options = randomOptions(engine, seed, 'eg-plus');
      const outcome = runEngine(engine, system, { maxDepth, options });
      expect(outcome.verdict === 'unsafe').toBe((shortestBug(system) ?? Infinity) <= maxDepth);
      if (outcome.verdict === 'unknown') expect(outcome.bound).toBe(maxDepth);
      else expectRightOutcome(system, outcome);
      if (outcome.verdict === 'unsafe') {
        expect(outcome.trace.inputs.length).toBeLessThanOrEqual(maxDepth + 1);
      }
    });
  });
});
