import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { entrantsOf } from '../../hwmcc/plan/entrants.js';
import { findInstances } from '../../hwmcc/plan/instances.js';
import { runCli, scratchFolder } from '../support/cli.js';
import { csvOf, MIXED, SAFE, UNSAFE } from './support.js';

function bench(files, ...args) {
  const cwd = scratchFolder(files);
  const outcome = runCli(['bench', '.', '--out', 'run', ...args], { cwd });
  const table = (...keys) =>
    csvOf(join(cwd, 'run')).map((row) => keys.map((key) => row[key]).join(' '));
  return { ...outcome, cwd, table };
}

test('every engine runs on every circuit, and a broken file is a row', () => {
  const files = { 'a $(b).aag': SAFE, 'broken.aig': 'aig 9', 'c.AAG': UNSAFE };
  const { status, stdout, table } = bench(
    files,
    '--engine',
    'ic3',
    '--engine',
    'bmc --depth 3',
    '--jobs',
    '2',
  );
  expect(status).toBe(0);
  expect(table('circuit', 'engine', 'status', 'verdict', 'evidence')).toEqual([
    'a $(b).aag ic3 solved safe valid',
    expect.stringMatching(/^a \$\(b\).aag bmc --depth 3 (unknown unknown none|solved safe valid)$/),
    'broken.aig ic3 bad-input unknown none',
    'broken.aig bmc --depth 3 bad-input unknown none',
    'c.AAG ic3 solved unsafe valid',
    'c.AAG bmc --depth 3 solved unsafe valid',
  ]);
  expect(stdout.match(/broken.aig/g)).toHaveLength(1);
  expect(table('note')[2]).toMatch(/^broken.aig: line 1/);
  expect(table('sha256')[0]).toBe(createHash('sha256').update(SAFE).digest('hex'));
});

test('a verdict against the expected results comes first, and sets the exit status', () => {
  const files = {
    'm.aag': MIXED,
    'known.tsv': 'file\tproperty\tverdict\nm\tb0\tsafe\nm\tb1\tsafe\n',
  };
  const { status, stdout, table } = bench(
    files,
    '--engine',
    'ic3',
    '--each-property',
    '--expected',
    'known.tsv',
  );
  expect(status).toBe(10);
  expect(stdout.split('\n')[1]).toContain(
    'm.aag b1: safe: expected; unsafe: ic3 (with valid evidence)',
  );
  expect(table('property', 'verdict', 'evidence')).toEqual(['b0 safe valid', 'b1 unsafe valid']);
});

test('a circuit with a witness and a certificate has both checked', () => {
  const { table, cwd } = bench({ 'm.aag': MIXED }, '--engine', 'ic3', '--keep-evidence');
  expect(table('status', 'verdict', 'evidence')).toEqual(['solved unsafe valid']);
  expect(readdirSync(join(cwd, 'run/evidence/1-ic3/m.aag'))).toEqual(['all.aig', 'all.aiw']);
});

test('a witness for another property is invalid, and a tool that cannot choose is not asked', () => {
  const files = { 'm.aag': MIXED, tool: String.raw`printf '1\nb1\n00\n\n\n.\n' > "$2"; echo sat` };
  const tools = ['--tool', 'a=sh tool {} {witness} {property}', '--tool', 'b=sh tool {} {witness}'];
  expect(bench(files, '--each-property', ...tools).table('property', 'status', 'evidence')).toEqual(
    ['b0 solved invalid', 'b0 unsupported none', 'b1 solved valid', 'b1 unsupported none'],
  );
});

test("an outside tool's evidence is checked, and its crash is a row", () => {
  const scripts = {
    honest: String.raw`printf '1\nb0\n0\n\n\n.\n' > "$2"; echo sat`,
    early: String.raw`printf '1\nb0\n0\n\n.\n' > "$2"; echo sat`,
    silent: 'echo sat',
    garbled: 'echo garbage > "$2"; echo sat',
    boastful: 'cp "$1" "$3"; echo unsat',
    crashing: 'echo "error: lost" >&2; exit 3',
  };
  const tools = Object.keys(scripts).flatMap((name) => [
    '--tool',
    `${name}=sh ${name} {} {witness} {certificate}`,
  ]);
  const { status, table, cwd } = bench({ 'a.aag': UNSAFE, ...scripts }, ...tools);
  expect(status).toBe(10);
  expect(table('status', 'evidence', 'solved')).toEqual([
    'solved valid 1',
    ...Array(4).fill('solved invalid 0'),
    'crash none 0',
  ]);
  expect(table('note')[5]).toBe('exit status 3: error: lost');
  expect(readFileSync(join(cwd, 'run/evidence/4-garbled/a.aag/all.aiw'), 'utf8')).toBe('garbage\n');
});

test('a spread portfolio stops at the first answer, and keeps its evidence', () => {
  const slow = ['--tool', 'slow=sh -c "sleep 1000" {}', '--timeout', '1000'];
  const { status, json, table, cwd } = bench(
    { 'a.aag': UNSAFE },
    '--spread',
    '2',
    '--json',
    ...slow,
  );
  expect([status, json().answer.verdict]).toEqual([0, 'unsafe']);
  expect(existsSync(join(cwd, json().answer.file))).toBe(true);
  expect(table('engine', 'status')[2]).toBe('slow cancelled');
});

test("a folder with the user's files is not taken for results", () => {
  const cwd = scratchFolder({ 'a.aag': SAFE });
  const { status, stderr } = runCli(['bench', 'a.aag', '--out', '.'], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringContaining('holds other files')]);
});

test('circuits are found below folders, but not in earlier runs', () => {
  const folder = scratchFolder({ 'a.aag': MIXED, 'notes.txt': '', '._a.aag': '' });
  for (const name of ['sub', 'run']) {
    mkdirSync(join(folder, name));
    writeFileSync(join(folder, name, 'b.aig'), SAFE);
  }
  writeFileSync(join(folder, 'run', 'bench.json'), '{}');
  symlinkSync(folder, join(folder, 'sub', 'loop'));
  symlinkSync('nowhere', join(folder, 'gone.aig'));
  const { instances } = findInstances([join(folder, 'sub', 'b.aig'), folder], false);
  expect(instances.map(({ circuit, covers }) => [circuit, covers])).toEqual([
    ['a.aag', ['b0', 'b1']],
    ['gone.aig', []],
    ['sub/b.aig', ['b0']],
  ]);
});

test.each([
  [['ic4'], [], 'ic3'],
  [['ic3:nonsense=1'], [], 'nonsense'],
  [['ic3 --timeout 3'], [], '--engine takes an engine, then options'],
  [['ic3 bmc'], [], '--engine takes an engine, then options'],
  [['ic3', 'ic3'], [], 'two engines are called "ic3"'],
  [[], ['t=sh'], 'with {} for the circuit'],
  [[], ['t=sh {} {witnes}'], 'no placeholder {witnes}'],
  [[], ['t=sh {} | head'], 'needs a shell'],
  [[], ['t=no-such-program {}'], 'found no program'],
])('engines %j and tools %j are refused before any run', async (engines, tools, message) => {
  await expect(entrantsOf(engines, tools)).rejects.toThrow(message);
});
