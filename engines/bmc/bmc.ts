// Bounded model checking (Biere, Cimatti, Clarke and Zhu, 1999) on one incremental solver. A query
// covers a window of steps, which widens while queries end without a conflict, and else narrows.
import { FALSE, type Lit, not } from '../../src/aig/literal.js';
import { KernelSolver } from '../../src/sat/kernel-solver.js';
import type { Solver } from '../../src/sat/solver.js';
import { encodeCompactly } from '../../src/simplify/eliminate-variables.js';
import type { TransitionSystem } from '../../src/system/transition-system.js';
import { Unroller } from '../../src/system/unroller.js';
import type { Engine, EngineContext, Outcome } from '../engine.js';
import { unrollingSolver } from '../unrolling-solver.js';
import { ConstantSweeper } from './sweep.js';

class BoundedSearch {
  private readonly unroller: Unroller;
  /** The first step that has not been cleared. */
  private first: number = 0;

  constructor(
    private readonly system: TransitionSystem,
    private readonly solver: Solver,
    private readonly context: EngineContext,
  ) {
    const cnf = encodeCompactly(system, context.checkpoint);
    const sweeps = context.options.sweep === 'on' && solver instanceof KernelSolver;
    const sweeper = sweeps ? new ConstantSweeper(system, cnf, solver, context) : undefined;
    this.unroller = new Unroller(system, solver, 'initial', cnf, sweeper);
  }

  run(): Outcome {
    const { solver, context } = this;
    const exchange = context.exchange?.on(this.system);
    const leastWidth = Math.max(1, Number(context.options.stride));
    for (let width = leastWidth; this.first <= context.maxDepth;) {
      const last = Math.min(this.first + width - 1, context.maxDepth);
      const isCleared = last <= (exchange?.clearedBound ?? -1);
      const goal = isCleared ? [] : [this.bugUpTo(last)];
      const quickAnswer = !isCleared && solver.solveWithin(0, goal);
      if (quickAnswer ?? solver.solve(goal)) return this.bugFound();
      this.clearUpTo(last);
      // The window stays a fraction of the depth, so little is unrolled past a bug.
      const wanted = quickAnswer === undefined ? width >> 1 : Math.min(2 * width, this.first >> 3);
      width = Math.max(leastWidth, wanted);
    }
    return { verdict: 'unknown' };
  }

  /** A literal that asks for a bug in the window. Constraints hold up to the bug, not after it. */
  private bugUpTo(last: number): Lit {
    const { system, solver, unroller, first } = this;
    for (const lit of system.constraints) solver.addClause([unroller.at(first, lit)]);
    if (last === first) return unroller.at(first, system.bad[0]);
    const steps = Array.from({ length: last + 1 - first }, (_, i) => {
      this.context.checkpoint();
      return system.bad.concat(system.constraints).map((lit) => unroller.at(first + i, lit));
    });
    // From the last step back, so that each literal is newer than all that it reads, as a gate is.
    return steps.reduceRight((fromNext, [bad, ...constraints]) => {
      const fromHere = solver.newLiteral();
      for (const lit of constraints) solver.addClause([not(fromHere), lit]);
      solver.addClause([not(fromHere), bad, fromNext]);
      return fromHere;
    }, FALSE);
  }

  private clearUpTo(last: number): void {
    const { system, solver, unroller, context } = this;
    for (; this.first <= last; this.first++) {
      context.checkpoint();
      for (const lit of system.constraints) solver.addClause([unroller.at(this.first, lit)]);
      solver.addClause([not(unroller.at(this.first, system.bad[0]))]);
    }
    context.report({ bound: last, stage: `depth ${last}` });
  }

  /** Reads the bug in the solver's model and, if asked to, looks for earlier ones. */
  private bugFound(): Outcome {
    const { system, solver, unroller } = this;
    for (;;) {
      let step = this.first;
      while (!solver.value(unroller.at(step, system.bad[0]))) step++;
      const trace = unroller.trace(step);
      const mayBeShorter = this.context.options.shortest === 'on' && step > this.first;
      if (!mayBeShorter || !this.findBugBefore(step)) return { verdict: 'unsafe', trace };
    }
  }

  /** Halves the range of steps until a query finds a bug or none is left. */
  private findBugBefore(end: number): boolean {
    while (this.first < end) {
      const last = (this.first + end - 1) >> 1;
      if (this.solver.solve([this.bugUpTo(last)])) return true;
      this.clearUpTo(last);
    }
    return false;
  }
}

export const bmc: Engine = {
  description: 'bounded model checking: finds a shortest bug, and proves nothing',
  options: {
    solver: { description: 'the SAT back end', default: 'kernel', choices: ['kernel', 'cadical'] },
    stride: { description: 'the least number of steps in one query', default: '1' },
    shortest: {
      description: 'make sure that no earlier bug lies in the same window',
      default: 'on',
      choices: ['on', 'off'],
    },
    sweep: {
      description: 'with the kernel, fold away the gates that SAT proves constant in a step',
      default: 'on',
      choices: ['on', 'off'],
    },
  },
  usesCadical: (options) => options.solver === 'cadical',
  run(system, context) {
    const solver = unrollingSolver(context);
    try {
      return new BoundedSearch(system, solver, context).run();
    } finally {
      solver.dispose();
    }
  },
};
