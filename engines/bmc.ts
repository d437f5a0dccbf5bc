// Bounded model checking (Biere, Cimatti, Clarke and Zhu, 1999) on one incremental solver.
import { not } from '../src/aig/literal.js';
import type { TransitionSystem } from '../src/system/transition-system.js';
import { Unroller } from '../src/system/unroller.js';
import type { Engine, EngineContext, Outcome } from './engine.js';

function run(system: TransitionSystem, context: EngineContext): Outcome {
  const solver = context.solvers.kernel();
  const unroller = new Unroller(system, solver);
  for (let step = 0; step <= context.maxDepth; step++) {
    context.checkpoint();
    for (const lit of system.constraints) solver.addClause([unroller.at(step, lit)]);
    const bad = unroller.at(step, system.bad[0]);
    if (solver.solve([bad])) return { verdict: 'unsafe', trace: unroller.trace(step) };
    solver.addClause([not(bad)]);
    context.report({ bound: step, stage: `depth ${step}` });
  }
  return { verdict: 'unknown' };
}

export const bmc: Engine = {
  description: 'bounded model checking: finds a shortest bug, proves nothing',
  options: {},
  run,
};
