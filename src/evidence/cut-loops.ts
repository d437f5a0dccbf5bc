import type { Lit } from '../aig/literal.js';
import type { Checkpoint } from '../sat/solver.js';
import { Stepper, type Trace } from '../system/trace.js';
import { hasResetFunction, type TransitionSystem } from '../system/transition-system.js';
import { BitRows, justify } from './justify.js';

/** Pairs of steps compared, spread over the trace, so that the time stays linear. */
const COMPARISONS = 2 ** 23;
const MIN_WINDOW = 16;

/**
 * Shortens a grounded trace that ends in a bad step. It skips ahead whenever the present state
 * agrees with a later one on the latches that the rest of the trace needs. That cuts every loop,
 * and also detours that differ only in latches that do not matter.
 */
export function cutLoops(
  system: TransitionSystem,
  trace: Trace,
  bad: Lit,
  checkpoint?: Checkpoint,
): Trace {
  const last = trace.inputs.length - 1;
  const goalsAt = (step: number): Lit[] => (step === last ? [bad] : []);
  const { states, needed } = justify(system, trace, goalsAt, checkpoint);
  const { width } = states;
  const everNeeded = new Int32Array(width);
  needed.words.forEach((word, i) => (everNeeded[i % width] |= word));
  const hashOf = ({ words }: BitRows, row: number): number => {
    let hash = 0;
    for (let i = 0; i < width; i++) {
      hash = Math.imul(hash ^ (hash >>> 15) ^ (words[row * width + i] & everNeeded[i]), 0x9e3779b1);
    }
    return hash;
  };
  const lastVisits = new Map<number, number>();
  for (let step = 0; step <= last; step++) lastVisits.set(hashOf(states, step), step);

  const present = new BitRows(1, system.latchCount);
  const agreesWith = (step: number): boolean => {
    for (let i = 0, at = step * width; i < width; i++, at++) {
      if ((present.words[i] ^ states.words[at]) & needed.words[at]) return false;
    }
    return true;
  };
  const window = Math.max(MIN_WINDOW, Math.floor(COMPARISONS / (last + 1)));
  const furthestFrom = (step: number): number => {
    const revisit = lastVisits.get(hashOf(present, 0)) ?? step;
    const from = revisit > step && agreesWith(revisit) ? revisit : step;
    let target = Math.min(from + window, last);
    while (target > from && !agreesWith(target)) target--;
    return target;
  };

  // Reset functions may read the first inputs, which must then stay.
  const firstIsFixed = system.reset.some((_, latch) => hasResetFunction(system, latch));
  const stepper = new Stepper(system, trace.initial);
  const inputs: Uint8Array[] = [];
  for (let step = 0; ; step++) {
    if (inputs.length % 16 === 0) checkpoint?.();
    present.set(0, stepper.state);
    if (step > 0 || !firstIsFixed) step = furthestFrom(step);
    inputs.push(trace.inputs[step]);
    stepper.evaluate(trace.inputs[step]);
    if (stepper.value(bad)) return { initial: trace.initial, inputs };
    stepper.advance();
  }
}
