// Needs a cluster: `npm run test:outside` starts one, which allows four tasks in an array.
import { execFileSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { csvOf, gatedSet, isRunning, linesOf, startCli, UNSAFE, until } from '../hwmcc/support.js';

const slurm = (program, ...words) => execFileSync(program, words, { encoding: 'utf8' }).trim();
const solved = (run) => csvOf(run).filter((row) => row.solved === '1').length;

beforeAll(() => {
  // These tests cancel jobs, so they keep away from any cluster but their own.
  expect(linesOf(process.env.SLURM_CONF ?? '')).toContain('ClusterName=latchwork');
});

test('more runs than an array holds survive kill -9, and none is repeated', async () => {
  const set = gatedSet(9);
  const args = [...set.args, '--slurm'];
  set.hold('c5');
  const first = startCli(args, set.cwd);
  await set.start('c5');
  await until(() => linesOf(join(set.run, 'results.jsonl')).length >= 2);
  first.child.kill('SIGKILL');
  await first.ended;

  const second = startCli(args, set.cwd);
  await until(() => linesOf(join(set.run, 'results.jsonl')).length === 8);
  set.release('c5');
  expect(await second.ended).toMatchObject({ status: 0 });
  expect(set.started()).toEqual(Array.from({ length: 9 }, (_, i) => `c${i}`));
  expect(linesOf(join(set.run, 'results.jsonl'))).toHaveLength(9);
  expect(solved(set.run)).toBe(9);
  expect(readdirSync(join(set.run, 'slurm'))).toHaveLength(4);
});

test('a requeued task and a lost one are run again, from where they were', async () => {
  const set = gatedSet(2);
  set.hold('c1');
  const { ended } = startCli([...set.args, '--slurm', '--max-tasks', '1'], set.cwd);
  slurm('scontrol', 'requeue', (await set.start('c1')).job);
  slurm('scancel', '--signal=KILL', '--full', (await set.start('c1', 1)).job);
  await set.start('c1', 2);
  set.release('c1');
  expect(await ended).toMatchObject({ status: 0 });
  expect(set.started()).toEqual(['c0', 'c1', 'c1', 'c1']);
  expect(solved(set.run)).toBe(2);
});

test('Ctrl-C cancels the tasks, and records no run that it cut short', async () => {
  const set = gatedSet(2);
  set.hold('c1');
  const { child, ended } = startCli([...set.args, '--slurm', '--max-tasks', '1'], set.cwd);
  const { pid } = await set.start('c1');
  child.kill('SIGINT');
  expect(await ended).toMatchObject({ status: 30 });
  expect([slurm('squeue', '--noheader'), isRunning(pid)]).toEqual(['', false]);
  expect(csvOf(set.run).map(({ circuit }) => circuit)).toEqual(['c0.aag']);
});

test('the first answer of a spread portfolio cancels the other tasks', async () => {
  const set = gatedSet(1);
  writeFileSync(join(set.cwd, 'set', 'c0.aag'), UNSAFE);
  set.hold('c0');
  const { status, output } = await startCli([...set.args, '--slurm', '--spread', '3'], set.cwd)
    .ended;
  expect([status, output]).toEqual([0, expect.stringContaining('c0.aag is unsafe')]);
  expect(slurm('squeue', '--noheader')).toBe('');
  expect(csvOf(set.run).find((row) => row.solved === '1').evidence).toBe('valid');
  expect(csvOf(set.run).at(-1)).toMatchObject({ engine: 'gate', status: 'cancelled' });
});

test('tasks that always fail are given up', async () => {
  const set = gatedSet(1);
  const doomed = ['--slurm', '--sbatch', 'output=/nonexistent/log'];
  const { status, output } = await startCli([...set.args, ...doomed], set.cwd).ended;
  expect([status, output]).toEqual([30, expect.stringContaining('1 run got lost 3 times')]);
});

test("sbatch's refusal reaches the user", async () => {
  const set = gatedSet(1);
  const { status, output } = await startCli(
    [...set.args, '--slurm', '--sbatch', 'partition=x'],
    set.cwd,
  ).ended;
  expect([status, output]).toEqual([2, expect.stringMatching(/invalid partition/i)]);
});
