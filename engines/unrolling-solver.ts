import type { Solver } from '../src/sat/solver.js';
import type { EngineContext } from './engine.js';

/** The back end that the user chose, by `--sat-solver` or by the option `solver`. */
export function unrollingSolver({ solvers, options }: EngineContext): Solver {
  return (
    solvers.external() ?? (options.solver === 'cadical' ? solvers.cadical() : solvers.kernel())
  );
}
