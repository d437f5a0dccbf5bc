/** What the PQE benchmarks share: solving and verifying under a limit of CPU time. */
import type { Lit } from '../../src/aig/literal.js';
import type { PqeFormula } from '../../src/pqe/formula.js';
import { type PqeContext, type PqeProblem, solvePqe } from '../../src/pqe/pqe.js';
import { createPqe } from '../../src/pqe/solvers.js';
import { type PLUGGINGS, verifyPqe } from '../../src/pqe/verify.js';
import { type Checkpoint, Interrupted } from '../../src/sat/solver.js';
import { Solvers } from '../../src/sat/solvers.js';
import { cpuCheckpoint, cpuSeconds } from './cpu-time.js';

export interface Trial<T> {
  /** Undefined if the time ran out. */
  readonly finished: { readonly result: T } | undefined;
  readonly seconds: number;
  readonly statistics: Record<string, number>;
}

/** All trials share one kernel instance, whose checkpoint defers to the current trial's. */
let checkpoint: Checkpoint = () => {};
const solvers: Solvers = new Solvers({ checkpoint: () => checkpoint() });

export function trial<T>(limit: number, work: (context: PqeContext) => T): Trial<T> {
  const statistics: Record<string, number> = {};
  const start = cpuSeconds();
  checkpoint = cpuCheckpoint(limit);
  let finished;
  try {
    finished = { result: work({ solvers, checkpoint, statistics }) };
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  }
  return { finished, seconds: cpuSeconds() - start, statistics };
}

export function solve(
  limit: number,
  name: string,
  formula: PqeFormula,
  problem: PqeProblem,
): Trial<Lit[][]> {
  return trial(limit, (context) => {
    const pqe = createPqe(name, formula, context);
    try {
      return solvePqe(pqe, problem);
    } finally {
      pqe.dispose();
    }
  });
}

/** A wrong solution ends the benchmark. */
export function verify(
  limit: number,
  plugging: keyof typeof PLUGGINGS,
  formula: PqeFormula,
  problem: PqeProblem,
  solution: Lit[][],
): Trial<void> {
  return trial(limit, (context) => {
    const fault = verifyPqe(formula, problem, solution, context, plugging);
    if (fault) throw new Error(`a solution is wrong: ${fault.kind}, clause ${fault.clause}`);
  });
}

export const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;
