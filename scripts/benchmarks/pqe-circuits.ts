/**
 * Tables 1 and 2 of "Verification of Partial Quantifier Elimination": property generation on the
 * paper's circuits from HWMCC'13. Each is unrolled to about the paper's number of clauses, and a
 * seeded sample of the clauses with a free and a quantified variable is taken out, one at a time.
 * Times are seconds of CPU, and include loading the formula into the solver.
 *
 *   npx tsx scripts/benchmarks/pqe-circuits.ts FOLDER [--samples 20] [--limit 10]
 *     [--verify-limit 60] [--solver eg-plus] [--only 6s207,6s110] [--each]
 */
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { readAiger } from '../../src/aiger/read.js';
import { columns } from '../../src/cli/terminal.js';
import { DEFAULT_PQE_SOLVER } from '../../src/pqe/solvers.js';
import { PAPERS_CLAUSES, sampleProblems, unrollTo } from './pqe-problems.js';
import { mean, solve, verify } from './pqe-trial.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    samples: { type: 'string', default: '20' },
    limit: { type: 'string', default: '10' },
    'verify-limit': { type: 'string', default: '60' },
    solver: { type: 'string', default: DEFAULT_PQE_SOLVER },
    only: { type: 'string' },
    each: { type: 'boolean' },
  },
});
if (positionals.length !== 1) throw new Error('name the folder that holds the circuits');

const rows = [
  [
    'circuit',
    'steps',
    'clauses',
    'free',
    'solved',
    'mean s',
    'mean H',
    'with plugs',
    'verified',
    'most s',
  ],
];
const total = { problems: 0, solved: 0, plugged: 0, verified: 0 };
for (const name of options.only?.split(',') ?? Object.keys(PAPERS_CLAUSES)) {
  const circuit = readAiger(join(positionals[0], `${name}.aig`));
  const { steps, clauses, step } = unrollTo(circuit, PAPERS_CLAUSES[name]);
  const sample = sampleProblems(step, Number(options.samples));
  const results = sample.flatMap((problem, i) => {
    const solved = solve(Number(options.limit), options.solver, step.formula, problem);
    if (options.each)
      console.error(name, i, solved.seconds.toFixed(2), JSON.stringify(solved.statistics));
    if (!solved.finished) return [];
    const solution = solved.finished.result;
    const check = verify(
      Number(options['verify-limit']),
      'repair',
      step.formula,
      problem,
      solution,
    );
    return [{ seconds: solved.seconds, size: solution.length, check }];
  });
  const plugged = results.filter(({ check }) => check.statistics.pqePlugs).length;
  const verified = results.filter(({ check }) => check.finished).length;
  total.problems += sample.length;
  total.solved += results.length;
  total.plugged += plugged;
  total.verified += verified;
  const ifAny = (value: number, digits: number): string =>
    results.length ? value.toFixed(digits) : '-';
  rows.push([
    name,
    ...[steps, clauses, circuit.latchCount].map(String),
    `${results.length}/${sample.length}`,
    ifAny(mean(results.map(({ seconds }) => seconds)), 2),
    ifAny(mean(results.map(({ size }) => size)), 0),
    ...[plugged, verified].map(String),
    ifAny(Math.max(...results.map(({ check }) => check.seconds)), 2),
  ]);
}
const { problems, solved, plugged, verified } = total;
rows.push(['all', '', '', '', `${solved}/${problems}`, '', '', `${plugged}`, `${verified}`]);
console.log(columns(rows));
