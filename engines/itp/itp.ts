// Interpolation (McMillan, CAV 2003; sections 14.6 and 14.7 of "Bounded Model Checking").
// For a bound k, the refutation of "a step from these states, then a bug within k steps" gives an
// interpolant: a superset of the successors that is still clear of bugs. The union of such images
// either becomes inductive, and is an invariant, or grows too coarse, and k rises.
//
// Departures: each image starts from the newest interpolant, not from the whole union; the union
// is tested for induction, which succeeds no later than the chapter's test for containment; and k
// rises by the number of images that succeeded, since each of them cleared one more step.
import type { Solvers } from '../../src/sat/solvers.js';
import { encodeCompactly } from '../../src/simplify/eliminate-variables.js';
import { initialCube, type TransitionSystem } from '../../src/system/transition-system.js';
import { Unroller } from '../../src/system/unroller.js';
import type { GateCnf } from '../../src/system/gate-cnf.js';
import type { Trace } from '../../src/system/trace.js';
import type { Engine, EngineContext, Outcome } from '../engine.js';
import { Compactor } from './compact.js';
import { ApproximateImage } from './image.js';
import { Reached } from './reached.js';
import { gateCount, setOfClauses } from './state-set.js';

function bugAtStart(system: TransitionSystem, cnf: GateCnf, solvers: Solvers): Trace | undefined {
  const solver = solvers.kernel();
  try {
    const unroller = new Unroller(system, solver, 'initial', cnf);
    const wanted = system.constraints.concat(system.bad).map((lit) => unroller.at(0, lit));
    return solver.solve(wanted) ? unroller.trace(0) : undefined;
  } finally {
    solver.dispose();
  }
}

function search(
  system: TransitionSystem,
  cnf: GateCnf,
  compactor: Compactor,
  context: EngineContext,
): Outcome {
  const { maxDepth, statistics, solvers } = context;
  // A set's graph has no inputs before its latches.
  const units = initialCube(system).map((lit) => [lit - 2 * system.inputCount]);
  const initial = setOfClauses(system.latchCount, units);
  Object.assign(statistics, { images: 0, interpolantGates: 0 });
  for (let cleared = 0; cleared < maxDepth;) {
    const bound = (statistics.k = cleared + 1);
    const solver = solvers.proofSolver();
    const reached = new Reached(system, solvers);
    try {
      const image = new ApproximateImage(system, cnf, bound, solver);
      for (let frontier = initial; ; statistics.images++) {
        context.checkpoint();
        if (reached.closesWith(frontier)) return { verdict: 'safe', proof: reached.proof() };
        const interpolant = image.of(frontier);
        if (!interpolant) break;
        context.report({ bound: Math.min(++cleared, maxDepth), stage: `k = ${bound}` });
        frontier = compactor.compact(interpolant, frontier);
        statistics.interpolantGates += gateCount(frontier);
      }
      // All earlier steps have been cleared, so a path from the initial states is bad in its last.
      if (cleared < bound) return { verdict: 'unsafe', trace: image.trace() };
    } finally {
      solver.dispose();
      reached.dispose();
    }
  }
  return { verdict: 'unknown' };
}

export const itp: Engine = {
  description: "McMillan's interpolation",
  options: {},
  run(system, context) {
    const cnf = encodeCompactly(system, context.checkpoint);
    const trace = bugAtStart(system, cnf, context.solvers);
    if (trace) return { verdict: 'unsafe', trace };
    context.report({ bound: 0 });
    const compactor = new Compactor(system, cnf, context);
    try {
      return search(system, cnf, compactor, context);
    } finally {
      compactor.dispose();
    }
  },
};
