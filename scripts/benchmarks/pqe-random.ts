/**
 * Table 3 of "Verification of Partial Quantifier Elimination": one clause is taken out of random
 * formulas, and the solution is verified with each plugging. Times are seconds of CPU.
 *
 *   npx tsx scripts/benchmarks/pqe-random.ts [--problems 100] [--solver eg-plus] [--paper-limit 20]
 *     [--sizes 70,75,80,85]
 *
 * The paper's plugging is cut off at its limit, so its mean is a lower bound. A limit of 0 skips it.
 */
import { parseArgs } from 'node:util';
import { Random } from '../../src/aig/random.js';
import { columns } from '../../src/cli/terminal.js';
import { DEFAULT_PQE_SOLVER } from '../../src/pqe/solvers.js';
import { randomProblem } from './pqe-problems.js';
import { mean, solve, type Trial, verify } from './pqe-trial.js';

const LIMIT: number = 60;

const { values: options } = parseArgs({
  options: {
    problems: { type: 'string', default: '100' },
    solver: { type: 'string', default: DEFAULT_PQE_SOLVER },
    'paper-limit': { type: 'string', default: '20' },
    sizes: { type: 'string', default: '70,75,80,85' },
  },
});

const finished = (trials: Trial<unknown>[]): number => trials.filter((t) => t.finished).length;
const seconds = (trials: Trial<unknown>[]): number => mean(trials.map((t) => t.seconds));
const plugs = (trials: Trial<unknown>[]): number =>
  mean(trials.map((t) => t.statistics.pqePlugs ?? 0));
const cells = (trials: Trial<unknown>[]): string[] =>
  trials.length === 0
    ? ['-', '-', '-']
    : [`${finished(trials)}`, seconds(trials).toFixed(4), plugs(trials).toFixed(0)];

const heads = ['solved', 'verified', 'by paper'].flatMap((head) => [head, 'mean s', 'plugs']);
const rows = [['variables', 'size of H', ...heads, 'speed-up']];
for (const size of options.sizes.split(',').map(Number)) {
  const random = new Random(size);
  const [solving, fast, paper]: Trial<unknown>[][] = [[], [], []];
  const sizes: number[] = [];
  for (let i = 0; i < Number(options.problems); i++) {
    const [formula, problem] = randomProblem(size, random);
    const solved = solve(LIMIT, options.solver, formula, problem);
    solving.push(solved);
    if (!solved.finished) continue;
    const solution = solved.finished.result;
    sizes.push(solution.length);
    fast.push(verify(LIMIT, 'repair', formula, problem, solution));
    const paperLimit = Number(options['paper-limit']);
    if (paperLimit > 0) paper.push(verify(paperLimit, 'paper', formula, problem, solution));
  }
  const bound = finished(paper) < paper.length ? '>' : '';
  const speedUp = paper.length > 0 ? bound + (seconds(paper) / seconds(fast)).toFixed(0) : '-';
  rows.push([`${size}`, mean(sizes).toFixed(0), ...[solving, fast, paper].flatMap(cells), speedUp]);
}
console.log(columns(rows));
