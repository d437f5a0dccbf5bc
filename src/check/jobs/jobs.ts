// All that a worker can be asked to do.
import { type Simplification, simplify, type SimplifyLevel } from '../../simplify/simplify.js';
import type { TransitionSystem } from '../../system/transition-system.js';
import type { JobContext } from '../threads/serve.js';
import type { certify, checkIndependently } from './certify.js';
import { type JobInput, solversFor } from './context.js';
import type { decideLiveness } from './liveness.js';
import { decideSafety } from './safety.js';

export const JOBS = {
  simplify(
    input: JobInput & { readonly level: SimplifyLevel },
    { safety }: { readonly safety: TransitionSystem },
    job: JobContext,
  ): Simplification {
    const context = {
      seed: input.seed,
      checkpoint: job.checkpoint,
      solvers: solversFor(input, job),
    };
    const simplification = simplify(safety, input.level, context);
    const { aig, inputCount: inputs, latchCount: latches } = simplification.system;
    Object.assign(job.statistics, { inputs, latches, gates: aig.size - 1 - inputs - latches });
    return simplification;
  },
  safety: decideSafety,
  liveness: async (...args: Parameters<typeof decideLiveness>) =>
    (await import('./liveness.js')).decideLiveness(...args),
  certify: async (...args: Parameters<typeof certify>) =>
    (await import('./certify.js')).certify(...args),
  checkCertificate: async (...args: Parameters<typeof checkIndependently>) =>
    (await import('./certify.js')).checkIndependently(...args),
};

export type Jobs = typeof JOBS;
