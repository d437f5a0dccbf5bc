/** Runs an engine in this thread under a limit of CPU time. */
import { type Engine, type Outcome, optionsFor } from '../../engines/engine.js';
import type { Observation } from '../../engines/promise.js';
import type { KernelStatistics } from '../../src/sat/kernel-instance.js';
import { Interrupted } from '../../src/sat/solver.js';
import { Solvers } from '../../src/sat/solvers.js';
import type { TransitionSystem } from '../../src/system/transition-system.js';
import { cpuCheckpoint, cpuSeconds } from './cpu-time.js';

export interface EngineTrial {
  readonly verdict: Outcome['verdict'];
  readonly seconds: number;
  readonly statistics: Record<string, number>;
  readonly kernel: KernelStatistics;
}

export interface TrialOptions {
  readonly seed?: number;
  /** Called every few milliseconds. The statistics are the engine's own object. */
  readonly observe?: (seen: Observation) => void;
}

export async function tryEngine(
  engine: Engine,
  options: Readonly<Record<string, string>>,
  system: TransitionSystem,
  limit: number,
  { seed = 0, observe }: TrialOptions = {},
): Promise<EngineTrial> {
  const start = cpuSeconds();
  const statistics = {};
  const progress = { bound: -1, stage: '' };
  const checkpoint = cpuCheckpoint(limit, (seconds) =>
    observe?.({ seconds, ...progress, statistics }),
  );
  const solvers = new Solvers({ checkpoint });
  if (engine.usesCadical?.(optionsFor(engine, options))) await solvers.loadCadical();
  let verdict: Outcome['verdict'] = 'unknown';
  try {
    const context = { seed, maxDepth: Infinity, solvers, checkpoint, statistics };
    ({ verdict } = engine.run(system, {
      ...context,
      options: optionsFor(engine, options),
      report: (news) => void Object.assign(progress, news),
    }));
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  }
  return { verdict, seconds: cpuSeconds() - start, statistics, kernel: solvers.statistics() };
}
