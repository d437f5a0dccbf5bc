import { liftOutcome, optionsFor } from '../../engines/engine.js';
import { Solvers } from '../../src/sat/solvers.js';
import { simplify, wayBack } from '../../src/simplify/simplify.js';

/** One instance for all runs: making one costs more than a small run does. */
export const solvers = new Solvers();

/** Runs an engine in this thread, and returns its outcome for `system` with its last bound. */
export function runEngine(engine, system, settings = {}) {
  const {
    level = 'none',
    options = {},
    maxDepth = Infinity,
    seed = 0,
    checkpoint = () => {},
  } = settings;
  const context = { solvers: settings.solvers ?? solvers, checkpoint, seed };
  const simplification = simplify(system, level, context);
  const statistics = {};
  let bound = -1;
  const outcome = engine.run(simplification.system, {
    ...context,
    maxDepth,
    options: optionsFor(engine, options),
    statistics,
    report: (progress) => (bound = progress.bound ?? bound),
  });
  return { ...liftOutcome(wayBack(simplification), outcome), bound, statistics };
}
