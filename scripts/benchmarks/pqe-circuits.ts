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
import { TRUE } from '../../src/aig/literal.js';
import { Random } from '../../src/aig/random.js';
import { readAiger } from '../../src/aiger/read.js';
import { columns } from '../../src/cli/terminal.js';
import { DEFAULT_PQE_SOLVER } from '../../src/pqe/solvers.js';
import { StepFormula } from '../../src/pqe/step-formula.js';
import type { TransitionSystem } from '../../src/system/transition-system.js';
import { mean, solve, verify } from './pqe-trial.js';

const PAPERS_CLAUSES: Readonly<Record<string, number>> = {
  mentorbm1: 64_365,
  '6s207': 73_457,
  bob12m08m: 84_009,
  bob12m03m: 94_523,
  '6s249': 226_666,
  '6s428': 231_506,
  '6s311': 259_086,
  '6s209': 25_086,
  '6s413': 29_321,
  '6s276': 35_810,
  '6s176': 39_704,
  '6s110': 83_396,
  '6s275': 109_328,
};
const MOST_STEPS: number = 100;

interface Unrolling {
  readonly steps: number;
  readonly clauses: number;
  readonly step: StepFormula;
}

/** The unrolling whose size is nearest to `wanted`, by ratio. */
function unrollTo(system: TransitionSystem, wanted: number): Unrolling {
  let shorter: Unrolling | undefined;
  for (let steps = 1; ; steps++) {
    const step = new StepFormula(system, steps);
    const clauses = step.formula.remainingClauses(step.problemFor(0, true)).length + 1;
    const longer = { steps, clauses, step };
    if (clauses >= wanted || steps === MOST_STEPS) {
      return shorter && wanted / shorter.clauses < clauses / wanted ? shorter : longer;
    }
    shorter = longer;
  }
}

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
  const choices = step.values.flatMap((value, i) => (value > TRUE ? [2 * i, 2 * i + 1] : []));
  new Random(1).shuffle(choices);
  const sample = choices.slice(0, Number(options.samples));
  const results = sample.flatMap((choice) => {
    const problem = step.problemFor(choice >> 1, (choice & 1) === 1);
    const solved = solve(Number(options.limit), options.solver, step.formula, problem);
    if (options.each)
      console.error(name, choice, solved.seconds.toFixed(2), JSON.stringify(solved.statistics));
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
