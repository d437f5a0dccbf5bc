/** Runs an engine in this thread under a limit of CPU time. */
import { type Engine, type Outcome, optionsFor } from '../../engines/engine.js';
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

export async function tryEngine(
  engine: Engine,
  options: Readonly<Record<string, string>>,
  system: TransitionSystem,
  limit: number,
): Promise<EngineTrial> {
  const start = cpuSeconds();
  const checkpoint = cpuCheckpoint(limit);
  const solvers = new Solvers({ checkpoint });
  if (engine.usesCadical?.(optionsFor(engine, options))) await solvers.loadCadical();
  const statistics = {};
  let verdict: Outcome['verdict'] = 'unknown';
  try {
    const context = { seed: 0, maxDepth: Infinity, solvers, checkpoint, statistics };
    ({ verdict } = engine.run(system, {
      ...context,
      options: optionsFor(engine, options),
      report: () => {},
    }));
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  }
  return { verdict, seconds: cpuSeconds() - start, statistics, kernel: solvers.statistics() };
}
