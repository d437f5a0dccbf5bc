import { markCone } from '../aig/cone.js';
import { type Lit, variableOf } from '../aig/literal.js';
import { latchLits } from '../aig/netlist.js';
import { Stepper, type Trace } from '../system/trace.js';
import type { TransitionSystem } from '../system/transition-system.js';
import { evaluate } from './evaluate.js';
import { atomsOf, type Formula } from './formula.js';

export type CounterexampleCheck =
  /** Without a loop start, the trace is a finite prefix: every way to go on breaks the formula. */
  | { readonly valid: true; readonly loopStart: number | undefined }
  | { readonly valid: false; readonly reason: string };

/**
 * A formula speaks of infinite fair paths, so a prefix refutes it only if it starts one. That is
 * sure if nothing demands fairness and no constraint reads a latch: the last inputs can stay.
 */
export function everyPrefixExtends(system: TransitionSystem): boolean {
  if (system.fairness.length > 0) return false;
  const read = markCone(system.aig, system.constraints);
  return latchLits(system).every((latch) => !read[variableOf(latch)]);
}

/** Is the trace a path of the system on which the formula is false? */
export function checkCounterexample(
  system: TransitionSystem,
  formula: Formula,
  trace: Trace,
): CounterexampleCheck {
  const refuse = (reason: string): CounterexampleCheck => ({ valid: false, reason });
  const { length } = trace.inputs;
  if (length === 0) return refuse('the trace has no step');
  const rows = new Map<Lit, Uint8Array>();
  for (const lit of [...atomsOf(formula), ...system.fairness]) {
    rows.set(lit, new Uint8Array(length));
  }
  const stepper = new Stepper(system, trace.initial);
  for (const [step, inputs] of trace.inputs.entries()) {
    stepper.evaluate(inputs);
    if (step === 0 && system.reset.some((lit, i) => +stepper.value(lit) !== trace.initial[i])) {
      return refuse('the first state is not an initial state');
    }
    if (!system.constraints.every((lit) => stepper.value(lit))) {
      return refuse(`a constraint fails at step ${step}`);
    }
    for (const [lit, row] of rows) row[step] = +stepper.value(lit);
    stepper.advance();
  }

  const value = (step: number, lit: Lit): boolean => rows.get(lit)?.[step] === 1;
  const refutes = (loopStart: number | undefined): boolean =>
    evaluate(formula, { length, loopStart, value }) === false;
  if (everyPrefixExtends(system) && refutes(undefined)) {
    return { valid: true, loopStart: undefined };
  }
  // A witness does not mark its loop, and loops from equal states can differ in their inputs.
  const loopStart = loopStarts(system, trace, system.fairness).find(refutes);
  if (loopStart !== undefined) return { valid: true, loopStart };
  return refuse('the formula is not false on any fair loop of the trace, nor by its prefix alone');
}

/** The steps, in order, to which the trace can loop back with each `recurring` literal inside. */
function loopStarts(system: TransitionSystem, trace: Trace, recurring: readonly Lit[]): number[] {
  const lastTrue = recurring.map(() => -1);
  const ahead = new Stepper(system, trace.initial);
  for (const [step, inputs] of trace.inputs.entries()) {
    ahead.evaluate(inputs);
    for (const [i, lit] of recurring.entries()) if (ahead.value(lit)) lastTrue[i] = step;
    ahead.advance();
  }
  const latest = lastTrue.reduce((a, b) => Math.min(a, b), trace.inputs.length - 1);
  const starts: number[] = [];
  const behind = new Stepper(system, trace.initial);
  for (let step = 0; step <= latest; step++) {
    if (behind.state.every((bit, i) => bit === ahead.state[i])) starts.push(step);
    behind.evaluate(trace.inputs[step]);
    behind.advance();
  }
  return starts;
}
