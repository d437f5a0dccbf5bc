import { type Lit, not } from '../../src/aig/literal.js';
import { latchLits } from '../../src/aig/netlist.js';
import { atomsOf } from '../../src/ltl/formula.js';
import type { NormalForm } from '../../src/ltl/normal-form.js';
import type { Solver } from '../../src/sat/solver.js';
import type { Trace } from '../../src/system/trace.js';
import type { TransitionSystem } from '../../src/system/transition-system.js';
import type { Unroller } from '../../src/system/unroller.js';
import type { EngineContext } from '../engine.js';
import { unrollFromReset } from '../unroll-from-reset.js';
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

const GROWTH: number = 1.3;
const CONFLICTS_TO_SHORTEN: number = 2000;

/**
 * Bounded model checking for lassos. A lasso is also one of any greater length, with its loop
 * starting later, so bounds can be skipped: they grow by a factor, and bisection shortens the find.
 */
export class LassoSearch {
  private readonly unroller: Unroller;
  private readonly loop: Loop;
  private readonly conditions: PathCondition[];
  /** By step: the assumption that the path ends there. */
  private readonly endsAt: Lit[] = [];
  /** No path ends in this step or earlier. */
  private cleared: number = -1;
  private found: Found | undefined;

  constructor(
    private readonly system: TransitionSystem,
    { recurring, ltl }: Sought,
    private readonly solver: Solver,
    private readonly context: EngineContext,
  ) {
    const signals = (recurring ?? []).concat(ltl ? atomsOf(ltl.formula) : []);
    const unroller = (this.unroller = unrollFromReset(system, solver, context.checkpoint, signals));
    const loop = (this.loop = new Loop(solver, unroller.at.bind(unroller), latchLits(system)));
    this.conditions = recurring ? [loop, recurrenceOf(loop, recurring)] : [loop];
    if (ltl?.encoding === 'linear') this.conditions.push(new LinearEncoding(loop, ltl.formula));
    else if (ltl) this.conditions.push(originalEncoding(loop, ltl.formula, context.checkpoint));
  }

  run(): Found | undefined {
    const { maxDepth, options } = this.context;
    for (let step = 0; !this.found && this.cleared < maxDepth;) {
      this.tryBound(step, Infinity);
      step = Math.min(Math.max(step + 1, Math.floor(step * GROWTH)), maxDepth);
    }
    const conflicts = options.shortest === 'off' ? CONFLICTS_TO_SHORTEN : Infinity;
    while (this.found && this.cleared + 2 < this.found.trace.inputs.length) {
      if (!this.tryBound((this.cleared + this.found.trace.inputs.length) >> 1, conflicts)) break;
    }
    return this.found;
  }

  /** Finds a path that ends in this step, or clears it. False if the conflicts do not suffice. */
  private tryBound(last: number, conflicts: number): boolean {
    const { solver, endsAt, context } = this;
    while (endsAt.length <= last) this.addStep(endsAt.length);
    context.report({ stage: `depth ${last}` });
    const answer = solver.solveWithin(conflicts, [endsAt[last]]);
    if (answer) {
      const start = this.loop.startsAt.slice(0, last + 1).findIndex((lit) => solver.value(lit));
      this.found = { trace: this.unroller.trace(last), loopStart: start < 0 ? undefined : start };
    } else if (answer === false) {
      while (this.cleared < last) solver.addClause([not(endsAt[++this.cleared])]);
      context.report({ bound: last });
    }
    return answer !== undefined;
  }

  private addStep(step: number): void {
    const { solver, conditions } = this;
    this.context.checkpoint();
    for (const lit of this.system.constraints) solver.addClause([this.unroller.at(step, lit)]);
    for (const condition of conditions) condition.addStep(step);
    this.endsAt.push(solver.newLiteral());
    for (const condition of conditions) condition.requireAt(step, this.endsAt[step]);
  }
}
