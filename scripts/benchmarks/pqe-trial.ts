/** What the PQE benchmarks share: solving and verifying under a limit of CPU time. */
import type { Lit } from '../../src/aig/literal.js';
import type { PqeFormula } from '../../src/pqe/formula.js';
import { type PqeContext, type PqeProblem, solvePqe } from '../../src/pqe/pqe.js';
import { createPqe } from '../../src/pqe/solvers.js';
import { type PLUGGINGS, verifyPqe } from '../../src/pqe/verify.js';
import { Interrupted } from '../../src/sat/solver.js';
import { Solvers } from '../../src/sat/solvers.js';

export interface Trial<T> {
  /** Undefined if the time ran out. */
  readonly finished: { readonly result: T } | undefined;
  readonly seconds: number;
  readonly statistics: Record<string, number>;
}

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

let deadline: number = Infinity;
let nextLook: number = 0;

/** Reading the CPU time is a system call, so the wall clock says when it is worth it. */
function checkpoint(): void {
  if (performance.now() < nextLook) return;
  nextLook = performance.now() + 5;
  if (cpuSeconds() > deadline) throw new Interrupted('out of time');
}

const solvers: Solvers = new Solvers({ checkpoint });

export function trial<T>(limit: number, work: (context: PqeContext) => T): Trial<T> {
  const statistics: Record<string, number> = {};
  const start = cpuSeconds();
  deadline = start + limit;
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
