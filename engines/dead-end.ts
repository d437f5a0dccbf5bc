// Do the constraints end every path? Then a proof says nothing of later steps, and a proof about
// infinite paths nothing at all. BMC on the constraints' cone asks for ever longer paths, until one
// repeats a state or can be continued step by step, none is left, or a small budget of work is spent.
import { markCone } from '../src/aig/cone.js';
import { FALSE, type Lit, not, notIf, TRUE } from '../src/aig/literal.js';
import { latchLit, latchLits } from '../src/aig/netlist.js';
import type { Checkpoint, Solver } from '../src/sat/solver.js';
import type { Solvers } from '../src/sat/solvers.js';
import { reduce } from '../src/simplify/reduction.js';
import { removeResetFunctions } from '../src/system/reset-functions.js';
import { Stepper, type Trace } from '../src/system/trace.js';
import { type TransitionSystem, withBad } from '../src/system/transition-system.js';
import { Unroller } from '../src/system/unroller.js';

/** In gates times steps. */
const UNROLLING_WORK: number = 3e5;
const LEAST_STEPS: number = 4;
const CONFLICTS_A_QUERY: number = 2000;

/**
 * Continues paths greedily: it holds the inputs for as long as they are legal. Then it goes back one
 * step, because clocked assumptions constrain the inputs of the step before.
 */
class Walker {
  readonly horizon: number;
  /** Two legal steps from any state. */
  private readonly steps: Unroller;

  constructor(
    readonly system: TransitionSystem,
    private readonly solver: Solver,
    private readonly checkpoint: Checkpoint,
  ) {
    const { aig, constraints } = system;
    this.horizon = Math.max(LEAST_STEPS, Math.floor(UNROLLING_WORK / aig.size));
    const isRead = markCone(aig, constraints);
    const next = system.next.map((lit, i) => (isRead[latchLit(system, i) >> 1] ? lit : FALSE));
    this.steps = new Unroller({ ...system, next }, solver, 'anywhere');
    for (const step of [0, 1]) {
      for (const lit of constraints) solver.addClause([this.steps.at(step, lit)]);
    }
  }

  /** Does the path, so continued, repeat a state or pass the horizon? */
  goesOn({ initial, inputs }: Trace): boolean {
    const { system } = this;
    const stepper = new Stepper(system, initial);
    const previous = initial.slice();
    const seen = new Set<string>();
    let vector: Uint8Array = new Uint8Array(system.inputCount);
    for (let step = 0; step <= this.horizon; step++) {
      if (seen.has(stepper.state.join(''))) return true;
      stepper.evaluate((vector = inputs[step] ?? vector));
      if (!system.constraints.every((lit) => stepper.value(lit))) {
        const both = this.twoStepsFrom(previous);
        if (!both) return false;
        if (step > 0) {
          stepper.state.set(previous);
          stepper.evaluate(both[0]);
          stepper.advance();
        }
        stepper.evaluate((vector = both[Math.min(step, 1)]));
      }
      seen.add(stepper.state.join(''));
      previous.set(stepper.state);
      stepper.advance();
    }
    return true;
  }

  private twoStepsFrom(state: Uint8Array): Trace['inputs'] | undefined {
    const { system, steps } = this;
    this.checkpoint();
    const cube = latchLits(system).map((lit, i) => notIf(steps.at(0, lit), !state[i]));
    return this.solver.solveWithin(CONFLICTS_A_QUERY, cube) ? steps.trace(1).inputs : undefined;
  }
}

/**
 * The last step that any path can reach, or -1 if the constraints allow no first step. Undefined if
 * some path goes on for ever, and also if that is hard to tell.
 */
export function lastReachableStep(
  original: TransitionSystem,
  solvers: Solvers,
  checkpoint: Checkpoint,
): number | undefined {
  if (original.constraints.length === 0) return undefined;
  const { system } = reduce(removeResetFunctions(withBad(original, [])).system);
  const [solver, stepSolver] = [solvers.kernel(), solvers.kernel()];
  try {
    const walker = new Walker(system, stepSolver, checkpoint);
    const initial = Uint8Array.from(system.reset, (lit) => Number(lit === TRUE));
    return walker.goesOn({ initial, inputs: [] }) ? undefined : search(walker, solver, checkpoint);
  } finally {
    solver.dispose();
    stepSolver.dispose();
  }
}

function search(walker: Walker, solver: Solver, checkpoint: Checkpoint): number | undefined {
  const { system, horizon } = walker;
  const unroller = new Unroller(system, solver);
  /** By step: asks that the constraints hold up to there. */
  const reaches: Lit[] = [];
  const canReach = (step: number): boolean | undefined => {
    while (reaches.length <= step) {
      checkpoint();
      const lit = solver.newLiteral();
      const needs = system.constraints.map((each) => unroller.at(reaches.length, each));
      for (const need of needs.concat(reaches.at(-1) ?? TRUE)) solver.addClause([not(lit), need]);
      reaches.push(lit);
    }
    return solver.solveWithin(CONFLICTS_A_QUERY, [reaches[step]]);
  };

  let reached = -1;
  let beyond = Infinity;
  while (reached + 1 < beyond) {
    const step = beyond < Infinity ? (reached + beyond) >> 1 : Math.min(2 * reached + 2, horizon);
    const isReached = step > reached ? canReach(step) : undefined;
    if (isReached === undefined) return undefined;
    if (!isReached) beyond = step;
    else if (beyond === Infinity && walker.goesOn(unroller.trace(step))) return undefined;
    else reached = step;
  }
  return reached;
}
