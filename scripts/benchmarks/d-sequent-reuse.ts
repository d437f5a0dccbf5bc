/**
 * What the reuse of D-sequents saves: `ds` with and without it, on random problems and, given the
 * folder of the HWMCC'13 circuits, on property generation. Work is summed over the problems that
 * both runs solve. Times are seconds of CPU.
 *
 *   npx tsx scripts/benchmarks/d-sequent-reuse.ts [FOLDER] [--problems 100] [--samples 20]
 *     [--steps 3] [--limit 2] [--only 6s209,6s276]
 */
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { Random } from '../../src/aig/random.js';
import { readAiger } from '../../src/aiger/read.js';
import { columns } from '../../src/cli/terminal.js';
import { createDs } from '../../src/pqe/ds/ds.js';
import { PqeFormula } from '../../src/pqe/formula.js';
import { type PqeProblem, solvePqe } from '../../src/pqe/pqe.js';
import { StepFormula } from '../../src/pqe/step-formula.js';
import { randomProblem, sampleProblems } from './pqe-problems.js';
import { type Trial, trial, verify } from './pqe-trial.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    problems: { type: 'string', default: '100' },
    samples: { type: 'string', default: '20' },
    steps: { type: 'string', default: '3' },
    limit: { type: 'string', default: '2' },
    only: { type: 'string', default: '6s106,6s110,6s254,bob9234specmulti,6s209,6s276' },
  },
});
const limit: number = Number(options.limit);

function attempt(formula: PqeFormula, problem: PqeProblem, reuse: boolean): Trial<number[][]> {
  const run = trial(limit, (context) =>
    solvePqe(createDs(formula, { ...context, reuse }), problem),
  );
  if (run.finished) verify(limit, 'repair', formula, problem, run.finished.result);
  return run;
}

function rowFor(name: string, problems: readonly [PqeFormula, PqeProblem][]): string[] {
  const pairs = problems.map((both) => [false, true].map((reuse) => attempt(...both, reuse)));
  const common = pairs.filter((pair) => pair.every((run) => run.finished));
  const compared = (over: typeof pairs, measure: (run: Trial<unknown>) => number): string =>
    [0, 1]
      .map((side) => over.reduce((sum, pair) => sum + measure(pair[side]), 0))
      .map((sum) => (Number.isInteger(sum) ? sum : sum.toFixed(2)))
      .join(' -> ');
  return [
    name,
    `${compared(pairs, (run) => Number(run.finished !== undefined))} of ${problems.length}`,
    compared(common, (run) => run.statistics.pqeBranches),
    compared(common, (run) => run.statistics.pqeTemporaryTargets),
    compared(common, (run) => run.seconds),
  ];
}

function takingAll([formula, { take, free }]: [PqeFormula, PqeProblem]): [PqeFormula, PqeProblem] {
  return [new PqeFormula(), { take: [...take, ...formula.clauses], free }];
}

function randomProblems(size: number): [PqeFormula, PqeProblem][] {
  const random = new Random(size);
  return Array.from({ length: Number(options.problems) }, () => randomProblem(size, random));
}

const rows = [['without -> with reuse', 'solved', 'branches', 'temporary targets', 'seconds']];
for (const size of [70, 85]) rows.push(rowFor(`random, ${size} variables`, randomProblems(size)));
rows.push(rowFor('random QE, 40 variables', randomProblems(40).map(takingAll)));
for (const name of positionals.length > 0 ? options.only.split(',') : []) {
  const circuit = readAiger(join(positionals[0], `${name}.aig`));
  const step = new StepFormula(circuit, Number(options.steps));
  const sample = sampleProblems(step, Number(options.samples));
  rows.push(
    rowFor(
      name,
      sample.map((problem) => [step.formula, problem]),
    ),
  );
}
console.log(columns(rows));
