import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ResultLog } from '../../hwmcc/store/result-log.js';
import { readRun } from '../../hwmcc/store/run-folder.js';
import { runCli } from '../support/cli.js';
import {
  csvOf,
  gatedSet,
  isRunning,
  linesOf,
  startCli,
  storedRun,
  UNSAFE,
  until,
} from './support.js';

test.each(['SIGKILL', 'SIGINT'])('after %s, the same command carries on', async (signal) => {
  const set = gatedSet(4);
  const log = join(set.run, 'results.jsonl');
  set.hold('c2');
  const first = startCli(set.args, set.cwd);
  const { pid } = await set.start('c2');
  expect(runCli(set.args, set).stderr).toContain(`in use by process ${first.child.pid}`);
  first.child.kill(signal);
  expect((await first.ended).status).toBe(signal === 'SIGINT' ? 30 : null);
  await until(() => !isRunning(pid));
  const before = linesOf(log);
  expect(before).toHaveLength(2);

  appendFileSync(log, '{"circuit":"c2.aag","eng');
  set.release('c2');
  expect(runCli(set.args, set).status).toBe(0);
  expect(set.started()).toEqual(['c0', 'c1', 'c2', 'c2', 'c3']);
  expect(linesOf(log).slice(0, 2)).toEqual(before);
  expect(csvOf(set.run).map(({ solved }) => solved)).toEqual(['1', '1', '1', '1']);
  expect(existsSync(join(set.run, 'scratch'))).toBe(false);
});

test('a log that is cut short, even within a character, keeps every whole result', () => {
  const { folder, log } = storedRun(['x'], { ä: [['safe', 1]], ö: [['unsafe', 2]] });
  const path = join(folder, 'results.jsonl');
  const bytes = readFileSync(path);
  const ends = [bytes.indexOf('\n'), bytes.length - 1];
  const offsets = [0, 1, 2, 13, 14, 15, 40];
  for (const cut of [
    ...offsets,
    ...offsets.map((offset) => ends[0] + offset),
    ends[1] - 1,
    ends[1],
    bytes.length,
  ]) {
    writeFileSync(path, bytes.subarray(0, cut));
    const reopened = new ResultLog(folder);
    const kept = ends.filter((end) => end <= cut).length;
    expect(reopened.results).toEqual(log.results.slice(0, kept));
    for (const result of log.results.slice(kept)) reopened.append(result);
    expect(new ResultLog(folder).results).toEqual(log.results);
  }
});

test('damage, and a later format, are refused', () => {
  const { folder } = storedRun(['x'], { a: [['safe', 1]] });
  appendFileSync(join(folder, 'results.jsonl'), '{"circuit":\n');
  expect(() => readRun(folder)).toThrow('results.jsonl: line 2: this is not a result');
  writeFileSync(join(folder, 'bench.json'), '{"format":"latchwork-bench","version":2}');
  expect(() => readRun(folder)).toThrow('has version 2');
});

test('other settings are refused, and leave the folder as it was', () => {
  const set = gatedSet(2);
  runCli(set.args, set);
  const contents = () =>
    ['bench.json', 'results.jsonl'].map((name) => linesOf(join(set.run, name)));
  const before = contents();
  writeFileSync(join(set.cwd, 'set', 'c1.aag'), UNSAFE);
  const { status, stderr } = runCli([...set.args, '--memory', '900', '--engine', 'bmc'], set);
  expect(status).toBe(2);
  expect(stderr).toContain('memory was not set and is now 900');
  expect(stderr).toContain('the engine bmc is new');
  expect(stderr).toContain('the circuit c1.aag has changed');
  expect(contents()).toEqual(before);
});
