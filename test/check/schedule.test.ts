import { beforeEach, expect, it } from 'vitest';
import { REPLAYING } from '../../engines/promise.js';
import { Schedule } from '../../src/check/schedule.js';

const MB = 2 ** 20;
let now = 0;
beforeEach(() => void (now = 0));
const scheduleFor = (jobs) => new Schedule(jobs, () => now);

function task(engine, member = {}, rest = {}) {
  const options = { member: { engine, share: 1, startAfter: 0, ...member }, canRestart: true };
  const progress = { bound: -1, stage: '' };
  const fresh = { name: 'safety', state: 'waiting', seconds: 0, bytes: 0, statistics: {} };
  return { ...fresh, progress, ...rest, options: { ...options, ...rest.options } };
}

/** Gives turns of 50 ms on one job. */
function work(schedule, tasks, seconds, bytes = 0) {
  for (const end = now + 1000 * seconds; now < end; now += 50) {
    const [first] = schedule.rank(tasks, bytes);
    Object.assign(first, { state: 'paused', thread: {}, seconds: first.seconds + 0.05 });
  }
}

it('gives time in proportion to the shares', () => {
  const tasks = [task('sim', { share: 3 }), task('sim')];
  work(scheduleFor(1), tasks, 8);
  expect(tasks.map(({ seconds }) => Math.round(seconds))).toEqual([6, 2]);
});

it('takes time from a member whose progress is poor, but less so in a long run', () => {
  const schedule = scheduleFor(1);
  const tasks = [task('car', {}, { statistics: { lemmas: 5000 } }), task('car')];
  work(schedule, tasks, 10);
  expect(tasks[0].seconds).toBeLessThan(1);
  work(schedule, tasks, 990);
  expect(tasks[0].seconds).toBeGreaterThan(250);
});

it('lets a member that has found a bug finish', () => {
  const progress = { bound: -1, stage: REPLAYING };
  const tasks = [task('sim', { share: 9 }), task('sim', { share: 0.4 }, { progress })];
  work(scheduleFor(1), tasks, 5);
  expect(tasks[1].seconds).toBeGreaterThan(4.5);
});

it('starts a member later on a large circuit, and not while memory is short', () => {
  const late = (gates) =>
    task('sim', { startAfter: 1, largest: 1000 }, { options: { gates: () => gates } });
  const tasks = [task('sim'), late(1000), late(9000)];
  const schedule = scheduleFor(1);
  work(schedule, tasks, 3, 700 * MB);
  expect(tasks.map(({ state }) => state)).toEqual(['paused', 'waiting', 'waiting']);
  work(schedule, tasks, 5);
  expect(tasks.map(({ state }) => state)).toEqual(['paused', 'paused', 'waiting']);
  work(schedule, tasks, 2);
  expect(tasks[2].state).toBe('paused');
});

it('shelves the member that takes most memory for its share, if others are there to work', () => {
  const grown = (share, size) => task('sim', { share }, { thread: {}, bytes: size * MB });
  const tasks = [grown(9, 500), grown(1, 300)];
  expect(scheduleFor(1).toShelve(tasks, 800 * MB)).toBeUndefined();
  expect(scheduleFor(1).toShelve(tasks, 900 * MB)).toBe(tasks[1]);
  expect(scheduleFor(1).toShelve([tasks[0]], 900 * MB)).toBeUndefined();
  expect(scheduleFor(2).toShelve(tasks, 2000 * MB)).toBeUndefined();
});
