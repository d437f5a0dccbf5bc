import { type Engine, type EngineContext, optionsFor } from '../../../engines/engine.js';
import { ExternalSolver } from '../../sat/external-solver.js';
import { Interrupted } from '../../sat/solver.js';
import { Solvers } from '../../sat/solvers.js';
import type { JobContext } from '../threads/serve.js';

/** What every job is told. */
export interface JobInput {
  readonly seed: number;
  readonly hasSatSolver: boolean;
}

export interface EngineInput extends JobInput {
  readonly maxDepth: number;
  /** A limit on the work that, unlike one on time, ends a run at the same point every time. */
  readonly maxCheckpoints: number;
}

export function solversFor({ hasSatSolver }: JobInput, job: JobContext): Solvers {
  const createExternal = (): ExternalSolver => new ExternalSolver(job.runProgram);
  return new Solvers({ checkpoint: job.checkpoint, ...(hasSatSolver && { createExternal }) });
}

function limited(job: JobContext, maxCheckpoints: number): JobContext {
  if (maxCheckpoints === Infinity) return job;
  let count = 0;
  const checkpoint = (): void => {
    job.checkpoint();
    if (++count > maxCheckpoints) throw new Interrupted('its turn is over');
  };
  return { ...job, checkpoint };
}

export async function engineContext(
  engine: Engine,
  options: Readonly<Record<string, string>>,
  input: EngineInput,
  unlimited: JobContext,
): Promise<EngineContext> {
  const job = limited(unlimited, input.maxCheckpoints);
  const solvers = solversFor(input, job);
  if (engine.usesCadical?.(optionsFor(engine, options))) await solvers.loadCadical();
  const { seed, maxDepth } = input;
  const { checkpoint, statistics, report } = job;
  return {
    seed,
    maxDepth,
    options: optionsFor(engine, options),
    solvers,
    checkpoint,
    statistics,
    report,
  };
}
