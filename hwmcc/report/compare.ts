// Lays runs side by side, and judges their answers.
import { basename, resolve } from 'node:path';
import { InputError } from '../../src/io/input-error.js';
import { counted, withCommas } from '../../src/io/text.js';
import { type Claim, type Instance, type Result, titleOf } from '../model.js';
import type { Run } from '../store/run-folder.js';
import { conflictsOf, overallVerdict, overruled, type Witnessed } from './claims.js';
import type { Cell, Comparison, Row } from './comparison.js';

/** Valid evidence outranks an expected result, which outranks a bare verdict. */
const RANK = { bare: 0, expected: 1, proved: 2 } as const;
const NO_CLAIM: Claim = { verdict: 'unknown' };

interface Entry {
  readonly instance: Instance;
  readonly expected: Claim;
  readonly results: readonly (Result | undefined)[];
}

/** Keyed by contents, since runs may know one circuit by different names. */
function entriesOf({ plan, log }: Run): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  const copies = new Map<string, number>();
  plan.instances.forEach((instance, index) => {
    const content = `${instance.sha256 || instance.circuit} ${instance.covers.join()}`;
    const copy = copies.get(content) ?? 0;
    copies.set(content, copy + 1);
    const results = plan.entrants.map((entrant) => log.resultOf({ instance, entrant }));
    entries.set(`${content} ${copy}`, {
      instance,
      expected: plan.expected?.[index] ?? NO_CLAIM,
      results,
    });
  });
  return entries;
}

function judge(
  entries: readonly Entry[],
  results: readonly (Result | undefined)[],
  engines: readonly string[],
  timeout: number,
): Row {
  const { instance } = entries[0];
  const claims: Witnessed[] = [
    ...results.map((result) => ({
      claim: result ?? NO_CLAIM,
      rank: result?.evidence === 'valid' ? RANK.proved : RANK.bare,
    })),
    ...entries.map(({ expected }) => ({ claim: expected, rank: RANK.expected })),
  ];
  const namesOf = (side: number[]): string => {
    const names = new Set(side.map((position) => engines[position] ?? 'expected'));
    const isProved = side.some((position) => claims[position].rank === RANK.proved);
    return `${[...names].join(', ')}${isProved ? ' (with valid evidence)' : ''}`;
  };

  const conflicts = conflictsOf(claims, instance);
  const problems = conflicts.map(
    ({ property, sides }) =>
      `${property ? `${property} is ` : ''}safe: ${namesOf(sides.safe)}; unsafe: ${namesOf(sides.unsafe)}`,
  );
  const losers = overruled(claims, conflicts);
  const cells = results.map((result, column): Cell | null => {
    if (!result) return null;
    const isInvalid = result.evidence === 'invalid';
    if (isInvalid) problems.push(`${engines[column]} gave invalid evidence: ${result.note}`);
    const refuted = isInvalid || losers.has(column);
    const solved = result.status === 'solved' && result.wallSeconds <= timeout && !refuted;
    return { ...result, engine: engines[column], properties: undefined, refuted, solved };
  });
  const expected =
    entries
      .map((entry) => overallVerdict(entry.expected, instance))
      .find((verdict) => verdict !== 'unknown') ?? 'unknown';
  const verdict = cells.find((cell) => cell?.solved)?.verdict ?? expected;
  return { title: titleOf(instance), sha256: instance.sha256, expected, verdict, problems, cells };
}

function factsOf({ plan, log }: Run): [string, string][] {
  const { timeout, memory, cores, seed, evidence, latchwork } = plan.settings;
  const limits = [
    `${timeout} s of wall time`,
    memory === undefined ? 'no memory limit' : `${withCommas(memory)} MB`,
    counted(cores, 'core'),
    ...(seed === undefined ? [] : [`seed ${seed}`]),
    `evidence: ${evidence}`,
  ];
  const outside = plan.entrants.filter(({ kind }) => kind !== 'latchwork');
  return [
    ['Command', plan.command],
    ['Started', plan.started],
    ['Each run', limits.join(', ')],
    ['Machines', [...new Set(log.results.map(({ machine }) => machine))].sort().join('\n')],
    ['Latchwork', latchwork],
    ...outside.map(({ name, version }): [string, string] => [name, version]),
  ];
}

function caveatsOf(runs: readonly Run[], rows: readonly Row[], leftOut: number): string[] {
  const cells = rows.flatMap((row) => row.cells);
  const missing = cells.filter((cell) => !cell).length;
  const unchecked = cells.filter((cell) => cell?.evidence === 'unchecked').length;
  const long = cells.flatMap((cell) => (cell && cell.wallSeconds > 1 ? cell : []));
  const starved = long.filter(({ cpuSeconds, wallSeconds }) => cpuSeconds < 0.7 * wallSeconds);
  const differing = (['timeout', 'memory', 'cores', 'evidence', 'processor'] as const).filter(
    (name) => runs.some(({ plan }) => plan.settings[name] !== runs[0].plan.settings[name]),
  );
  return [
    missing > 0 &&
      `Not finished: ${withCommas(missing)} of ${counted(cells.length, 'run')} to go. They count as unsolved.`,
    unchecked > 0 && `The evidence of ${counted(unchecked, 'answer')} could not be checked.`,
    starved.length > long.length / 4 &&
      `The machine may have been busy: ${counted(starved.length, 'run')} had far less CPU time than wall time.`,
    leftOut > 0 && `Left out: ${counted(leftOut, 'instance')} that not all runs share.`,
    differing.length > 0 && `The runs differ in: ${differing.join(', ')}.`,
    differing.includes('timeout') && 'All are scored against the shortest time limit.',
  ].filter((caveat) => caveat !== false);
}

export function compare(runs: readonly Run[]): Comparison {
  const shortNames = runs.map(({ folder }) => basename(resolve(folder)));
  const names = new Set(shortNames).size === runs.length ? shortNames : runs.map((r) => r.folder);
  const engines = runs.flatMap(({ plan }, index) =>
    plan.entrants.map(({ name }) => (runs.length > 1 ? `${names[index]}/${name}` : name)),
  );
  const timeout = Math.min(...runs.map(({ plan }) => plan.settings.timeout));
  const tables = runs.map(entriesOf);
  const keys = new Set(tables.flatMap((table) => [...table.keys()]));
  const rows: Row[] = [];
  const otherProblems: string[] = [];
  for (const key of keys) {
    const entries = tables.flatMap((table) => table.get(key) ?? []);
    const results = tables.flatMap(
      (table, index) => table.get(key)?.results ?? runs[index].plan.entrants.map(() => undefined),
    );
    const row = judge(entries, results, engines, timeout);
    if (entries.length === runs.length) rows.push(row);
    else for (const problem of row.problems) otherProblems.push(`${row.title}: ${problem}`);
  }
  if (rows.length === 0) throw new InputError('the runs have no circuit in common');
  return {
    title: names.join(' vs '),
    timeout,
    engines,
    rows,
    otherProblems,
    caveats: caveatsOf(runs, rows, keys.size - rows.length),
    setups: runs.map((run, index) => ({ name: names[index], facts: factsOf(run) })),
  };
}
