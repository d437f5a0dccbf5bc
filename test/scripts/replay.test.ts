import { expect, it } from 'vitest';
import { nameOf } from '../../scripts/benchmarks/portfolio/recording.js';
import { secondsOfBest, secondsToAnswer } from '../../scripts/benchmarks/portfolio/simulate.js';

const member = (engine, share, rest = {}) => {
  return { engine, options: {}, simplify: 'quick', share, startAfter: 0, ...rest };
};

/** Each member runs to the given end and time. Full simplification takes 3 s. */
function recordingOf(...runs) {
  const solos = runs.map(([each, end, seconds]) => [
    nameOf(each),
    { end, seconds, observations: [] },
  ]);
  const levels = { quick: { seconds: 1, gates: 10 }, full: { seconds: 3, gates: 5 } };
  return { circuit: 'test', levels, solos: Object.fromEntries(solos) };
}

it('a replay stretches the time of the member that answers by its share', () => {
  const members = [member('a', 3), member('b', 1)];
  const recording = recordingOf([members[0], 'stopped', 5], [members[1], 'solved', 5]);
  expect(secondsOfBest(recording, members)).toBeCloseTo(5, 0);
  expect(Math.abs(secondsToAnswer(recording, members, 100) - 20)).toBeLessThan(1);
  expect(secondsToAnswer(recording, members, 15)).toBe(Infinity);
});

it('a replay counts full simplification, and the time of a member until it gives up', () => {
  const members = [member('a', 1), member('b', 1, { simplify: 'full' })];
  const recording = recordingOf([members[0], 'gave-up', 2], [members[1], 'solved', 5]);
  expect(secondsOfBest(recording, members)).toBeCloseTo(8, 0);
  expect(secondsToAnswer(recording, members, 100)).toBeCloseTo(10, 0);
});
