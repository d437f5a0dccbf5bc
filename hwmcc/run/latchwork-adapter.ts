import type { Summary } from '../../src/check/types.js';
import { EXIT_STATUS } from '../../src/cli/command.js';
import type { Decided, Status } from '../model.js';
import { type Adapter, flag, hasAnswered, ownProgram, type Reading, undecided } from './adapter.js';
import { complaintOf } from './measure.js';

const GRACE_SECONDS: number = 2;
const STATUS_BY_REASON: Readonly<Record<string, Status>> = {
  timeout: 'timeout',
  memory: 'memout',
  fault: 'crash',
};

function least(values: (number | undefined)[]): number | undefined {
  const known = values.filter((value) => value !== undefined);
  return known.length > 0 ? known.reduce((a, b) => Math.min(a, b)) : undefined;
}

function readingOf({ verdict, properties }: Summary): Reading {
  const open = properties.filter((each) => each.verdict === 'unknown');
  const decided = properties.filter((each) => each.verdict !== 'unknown');
  const reason = open.find((each) => each.reason === 'timeout')?.reason ?? open[0]?.reason ?? '';
  const status = STATUS_BY_REASON[reason] ?? (verdict === 'unknown' ? 'unknown' : 'solved');
  return {
    status,
    verdict,
    ...(properties.length > 1 && {
      properties: Object.fromEntries(decided.map((each) => [each.id, each.verdict as Decided])),
    }),
    depth: least(decided.map(({ depth }) => depth)),
    bound: verdict === 'unknown' ? least(open.map(({ bound }) => bound)) : undefined,
    note: status === 'unknown' ? reason : undefined,
  };
}

export const latchworkAdapter: Adapter = {
  prepare({ plan, instance, entrant, circuit, witness, certificate }) {
    const { timeout, memory, cores, seed, evidence } = plan.settings;
    const words = [
      ...entrant.words,
      ...flag('property', instance.property),
      ...flag('timeout', timeout),
      ...flag('memory', memory),
      ...flag('jobs', cores),
      ...flag('seed', entrant.words.includes('--seed') ? undefined : seed),
      ...flag('witness', evidence === 'none' ? undefined : witness),
      ...flag('certificate', evidence === 'all' ? certificate : undefined),
    ];
    const command = ownProgram('latchwork', 'check', circuit, '--json', ...words);
    return { command, folder: plan.workingFolder, grace: GRACE_SECONDS };
  },

  read(measurement) {
    const { exitStatus, stdout, stderr } = measurement;
    if (exitStatus === EXIT_STATUS.badInput)
      return undecided('bad-input', complaintOf(measurement));
    if (/out of memory/i.test(stderr) && stdout === '') return undecided('memout');
    if (!hasAnswered(measurement)) return undecided('crash', complaintOf(measurement));
    try {
      const reading = readingOf(JSON.parse(stdout) as Summary);
      return reading.status === 'crash' ? { ...reading, note: complaintOf(measurement) } : reading;
    } catch {
      return undecided('crash', 'its output is not that of `check --json`');
    }
  },
};
