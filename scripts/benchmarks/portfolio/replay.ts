// What the portfolio's table makes of the recordings of record.ts, and what each member adds to the
// rest. It takes seconds, so it can be run after each change of a share or of a rule.
// Usage: npx tsx scripts/benchmarks/portfolio/replay.ts [--seconds 20] RECORDING...
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { type PortfolioEntry, portfolioFor } from '../../../engines/portfolio.js';
import { columns } from '../../../src/cli/terminal.js';
import { nameOf, type Recording } from './recording.js';
import { secondsOfBest, secondsToAnswer } from './simulate.js';

/** What Node and reading the circuit add to every run. */
const START_SECONDS: number = 0.15;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seconds: { type: 'string', default: '20' } },
});
const limit = Number(values.seconds);
const all = portfolioFor(1);
const recordings = positionals
  .map((path): Recording => JSON.parse(readFileSync(path, 'utf8')))
  .filter((recording) => secondsOfBest(recording, all) < limit)
  // What the first member solves before another joins says nothing about the shares.
  .filter((recording) => secondsOfBest(recording, [all[0]]) > all[1].startAfter);

/** The number solved, and the times as multiples of the best member's. An unsolved run counts double. */
function summary(members: readonly PortfolioEntry[]): string[] {
  const times = recordings.map((recording) => secondsToAnswer(recording, members, limit));
  const ratios = recordings.map((recording, i) => {
    const before = START_SECONDS + recording.levels.quick.seconds;
    return (before + Math.min(times[i], 2 * limit)) / (before + secondsOfBest(recording, all));
  });
  ratios.sort((a, b) => a - b);
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  const at = (share: number): number => ratios[Math.floor(share * (ratios.length - 1))];
  const figures = [mean, at(0.5), at(0.9)].map((ratio) => ratio.toFixed(2));
  return [String(times.filter(Number.isFinite).length), ...figures];
}

const without = (member: PortfolioEntry): string[] => [
  `without ${nameOf(member)}`,
  ...summary(all.filter((each) => each !== member)),
];
console.log(
  columns([
    ['', `solved of ${recordings.length}`, 'mean ratio', 'median', '90th percentile'],
    ['the portfolio', ...summary(all)],
    ...all.map(without),
  ]),
);
