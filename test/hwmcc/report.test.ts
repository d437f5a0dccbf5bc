import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compare } from '../../hwmcc/report/compare.js';
import { problemsOf, scoresOf } from '../../hwmcc/report/comparison.js';
import { publish } from '../../hwmcc/report/publish.js';
import { runCli, scratchFolder } from '../support/cli.js';
import { csvOf, storedRun } from './support.js';

const VALID = { evidence: 'valid' };
const TABLE = {
  a: [
    ['safe', 1, VALID],
    ['safe', 3],
  ],
  b: [
    ['unsafe', 4, VALID],
    ['unsafe', 2],
  ],
  c: [
    ['safe', 5],
    ['unknown', 10],
  ],
  d: [
    ['unknown', 1, { status: 'crash' }],
    ['safe', 10.5, { status: 'timeout' }],
  ],
};

test('scores', () => {
  expect(scoresOf(compare([storedRun(['x', 'y'], TABLE)]))).toEqual([
    {
      engine: 'x',
      solved: 3,
      safe: 2,
      unsafe: 1,
      unique: 1,
      checked: 2,
      refuted: 0,
      failed: 1,
      par2: 7.5,
    },
    {
      engine: 'y',
      solved: 2,
      safe: 1,
      unsafe: 1,
      unique: 0,
      checked: 0,
      refuted: 0,
      failed: 0,
      par2: 11.25,
    },
    { engine: 'virtual best', solved: 3, safe: 2, unsafe: 1, checked: 2, par2: 7 },
  ]);
});

describe('a disagreement', () => {
  const b1Fails = { properties: { b1: 'unsafe' } };
  const two = { covers: ['b0', 'b1'] };
  const expecting = (claim) => ({ expected: [claim] });

  test.each([
    [
      'of bare verdicts refutes both',
      [
        ['safe', 1],
        ['unsafe', 1],
      ],
      {},
      [true, true],
    ],
    [
      'is won by evidence',
      [
        ['safe', 1],
        ['unsafe', 1, VALID],
      ],
      {},
      [true, false],
    ],
    [
      'is won by what was expected',
      [
        ['safe', 1],
        ['unsafe', 1],
      ],
      expecting({ verdict: 'safe' }),
      [false, true],
    ],
    [
      'with evidence is lost by what was expected',
      [['unsafe', 1, VALID], null],
      expecting({ verdict: 'safe' }),
      [false, undefined],
    ],
    [
      'counts a late answer',
      [
        ['safe', 1],
        ['unsafe', 11, { status: 'timeout' }],
      ],
      {},
      [true, true],
    ],
    [
      'may be invalid evidence alone',
      [
        ['safe', 1, { evidence: 'invalid' }],
        ['safe', 1],
      ],
      {},
      [true, false],
    ],
    [
      'may hide in one property',
      [
        ['unsafe', 1, b1Fails],
        ['unsafe', 1, { properties: { b0: 'unsafe', b1: 'safe' } }],
      ],
      two,
      [true, true],
    ],
    [
      'sets a circuit against its property',
      [['safe', 1], null],
      { ...two, ...expecting({ verdict: 'unknown', ...b1Fails }) },
      [true, undefined],
    ],
    [
      'sets an only property against its circuit',
      [['unsafe', 1], null],
      expecting({ verdict: 'unknown', properties: { b0: 'safe' } }),
      [true, undefined],
    ],
  ])('%s', (_, cells, options, refuted) => {
    const run = storedRun(['x', 'y'], { a: cells }, options);
    const comparison = compare([run]);
    expect(comparison.rows[0].cells.map((cell) => cell?.refuted)).toEqual(refuted);
    const { status, text } = publish(comparison, run.folder);
    expect(status).toBe('no');
    expect(text.split('\n')[0]).toContain('DISAGREEMENT');
  });

  test('is not one safe property in an unsafe circuit', () => {
    const options = { ...two, ...expecting({ verdict: 'unknown', properties: { b0: 'safe' } }) };
    expect(problemsOf(compare([storedRun(['x'], { a: [['unsafe', 1]] }, options)]))).toEqual([]);
  });
});

test('runs are compared on their common circuits, at the shorter limit', () => {
  const other = storedRun(
    ['x'],
    { b: [['unsafe', 1]], c: [['unsafe', 1]], e: [['safe', 1]] },
    { timeout: 3 },
  );
  const comparison = compare([storedRun(['x', 'y'], TABLE), other]);
  expect(comparison.rows.map(({ title }) => title)).toEqual(['b', 'c']);
  expect(comparison.rows[0].cells.map((cell) => cell.solved)).toEqual([false, true, true]);
  expect(problemsOf(comparison)).toEqual([
    expect.stringMatching(/^c: safe: .*\/x; unsafe: .*\/x$/),
  ]);
  expect(comparison.caveats.join()).toMatch(/3 instances.*differ in: timeout/);
});

test('a run on a busy machine is pointed out', () => {
  const caveats = (cpuSeconds) =>
    compare([storedRun(['x'], { a: [['safe', 4, { cpuSeconds }]] })]).caveats;
  expect(caveats(3.9)).toEqual([]);
  expect(caveats(2)).toEqual([expect.stringContaining('busy')]);
});

test('names stay text', () => {
  const names = ['=1+1', 'a,"b"\n.aig', '</script><b>é\x1b[2J'];
  const crash = ['unknown', 1, { status: 'crash' }];
  const run = storedRun(['@x'], Object.fromEntries(names.map((name) => [name, [crash]])));
  const { text } = publish(compare([run]), run.folder);
  expect(text).not.toContain('\x1b[2J');
  expect(csvOf(run.folder).map(({ circuit }) => circuit)).toEqual(["'=1+1", names[1], names[2]]);
  expect(csvOf(run.folder)[0].engine).toBe("'@x");
  expect(readFileSync(join(run.folder, 'report.html'), 'utf8')).not.toContain('</script><b>');
});

test('report saves plots, and takes other expected results', () => {
  const { folder } = storedRun(['x', 'y<&'], TABLE, { timeout: 10.25 });
  const cwd = scratchFolder({ 'known.csv': 'c,unsafe' });
  const plots = ['--cactus', 'c.svg', '--scatter', 's.svg', '--axis', 'y<&', '--axis', 'x'];
  const { status, json } = runCli(
    ['report', folder, '--expected', 'known.csv', '--json', ...plots],
    { cwd },
  );
  expect([status, json().disagreements]).toEqual([10, ['c: safe: x; unsafe: expected']]);
  const cactus = readFileSync(join(cwd, 'c.svg'), 'utf8');
  expect(cactus).toMatch(/^<svg [^>]*xmlns=/);
  expect(cactus).toContain('>10.25<');
  expect(cactus).toContain('>y&lt;&amp; (2)<');
  expect(readFileSync(join(cwd, 's.svg'), 'utf8')).toMatch(
    /x-axis label[^]*?y&lt;&amp;, wall time/,
  );
});
