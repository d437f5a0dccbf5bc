/**
 * Table 3 of "Verification of Partial Quantifier Elimination": one clause is taken out of random
 * formulas, and the solution is verified with each plugging. Times are seconds of CPU.
 *
 *   npx tsx scripts/benchmarks/pqe-random.ts [--problems 100] [--solver eg-plus] [--paper-limit 2]
 *
 * The paper's plugging is cut off at its limit, so its mean is a lower bound. A limit of 0 skips it.
 */
import { parseArgs } from 'node:util';
import { type Lit, literalOf } from '../../src/aig/literal.js';
import { Random } from '../../src/aig/random.js';
import { columns } from '../../src/cli/terminal.js';
import { PqeFormula } from '../../src/pqe/formula.js';
import type { PqeProblem } from '../../src/pqe/pqe.js';
import { DEFAULT_PQE_SOLVER } from '../../src/pqe/solvers.js';
import { mean, solve, type Trial, verify } from './pqe-trial.js';

const SIZES: readonly number[] = [70, 75, 80, 85];
const LIMIT: number = 60;

/** Twice as many clauses as variables, a fifth of them binary, and half the variables free. */
function randomProblem(size: number, random: Random): [PqeFormula, PqeProblem] {
  const variables = Array.from({ length: size }, (_, i) => i + 1);
  const free = variables.slice(0, size >> 1);
  const clauses = Array.from({ length: 2 * size }, (_, i): Lit[] => {
    random.shuffle(variables);
    return variables.slice(0, i % 5 === 0 ? 2 : 3).map((v) => literalOf(v) + random.below(2));
  });
  random.shuffle(clauses);
  const target = clauses.findIndex((clause) => clause.some((lit) => lit >> 1 > free.length));
  const take = clauses.splice(target, 1);
  const formula = new PqeFormula();
  for (const clause of clauses) formula.addClause(clause);
  return [formula, { take, free }];
}

const { values: options } = parseArgs({
  options: {
    problems: { type: 'string', default: '100' },
    solver: { type: 'string', default: DEFAULT_PQE_SOLVER },
    'paper-limit': { type: 'string', default: '2' },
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
for (const size of SIZES) {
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
