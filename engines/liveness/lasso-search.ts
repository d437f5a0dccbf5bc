import { type Lit, not } from '../../src/aig/literal.js';
import { latchLits } from '../../src/aig/netlist.js';
import { atomsOf } from '../../src/ltl/formula.js';
import type { NormalForm } from '../../src/ltl/normal-form.js';
import type { Solver } from '../../src/sat/solver.js';
import type { Trace } from '../../src/system/trace.js';
import type { TransitionSystem } from '../../src/system/transition-system.js';
import { unrollFromReset } from '../../src/system/unroll-from-reset.js';
import type { EngineContext } from '../engine.js';
import { LinearEncoding } from './linear-encoding.js';
import { Loop, type PathCondition, recurrenceOf } from './loop.js';
import { originalEncoding } from './original-encoding.js';
import type { LtlEncoding } from './settings.js';

/** What a path has to show, besides meeting the constraints. */
export interface Sought {
  /** Each of these holds somewhere in the loop. Undefined if a finite prefix will do. */
  readonly recurring: readonly Lit[] | undefined;
  readonly ltl?: { readonly formula: NormalForm; readonly encoding: LtlEncoding };
}

export interface Found {
  readonly trace: Trace;
  /** Undefined for a finite prefix. */
  readonly loopStart: number | undefined;
}

/** Bounded model checking for lassos: one bound after another, so the first path is a shortest. */
export function searchLasso(
  system: TransitionSystem,
  { recurring, ltl }: Sought,
  solver: Solver,
  context: EngineContext,
): Found | undefined {
  const signals = (recurring ?? []).concat(ltl ? atomsOf(ltl.formula) : []);
  const unroller = unrollFromReset(system, solver, signals);
  const loop = new Loop(solver, (step, lit) => unroller.at(step, lit), latchLits(system));
  const conditions: PathCondition[] = [loop];
  if (recurring) conditions.push(recurrenceOf(loop, recurring));
  if (ltl?.encoding === 'linear') conditions.push(new LinearEncoding(loop, ltl.formula));
  else if (ltl) conditions.push(originalEncoding(loop, ltl.formula, context.checkpoint));

  for (let step = 0; step <= context.maxDepth; step++) {
    context.checkpoint();
    for (const lit of system.constraints) solver.addClause([unroller.at(step, lit)]);
    for (const condition of conditions) condition.addStep(step);
    const active = solver.newLiteral();
    for (const condition of conditions) condition.requireAt(step, active);
    if (solver.solve([active])) {
      const start = loop.startsAt.findIndex((lit) => solver.value(lit));
      return { trace: unroller.trace(step), loopStart: start < 0 ? undefined : start };
    }
    solver.addClause([not(active)]);
    context.report({ bound: step, stage: `step ${step}` });
  }
  return undefined;
}
