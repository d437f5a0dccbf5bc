import { type Lit, NONE } from '../aig/literal.js';
import type { Checkpoint } from '../sat/solver.js';
import { Stepper, type Trace } from '../system/trace.js';
import { hasResetFunction, type TransitionSystem } from '../system/transition-system.js';
import { stepsOf } from './replay.js';
import { X } from './witness.js';

/** A row of bits for each step of a trace. */
export class BitRows {
  /** The words in a row. */
  readonly width: number;
  readonly words: Int32Array;

  constructor(rows: number, bits: number) {
    this.width = (bits + 31) >> 5;
    this.words = new Int32Array(rows * this.width);
  }

  set(row: number, bits: Uint8Array): void {
    const { words, width } = this;
    words.fill(0, row * width, (row + 1) * width);
    for (let i = 0; i < bits.length; i++) words[row * width + (i >> 5)] |= bits[i] << i;
  }

  get(row: number, bits: Uint8Array): void {
    const { words, width } = this;
    for (let i = 0; i < bits.length; i++) bits[i] = (words[row * width + (i >> 5)] >> i) & 1;
  }
}

/**
 * What a trace relies on. From any state that agrees with a step's state on its needed latches,
 * the inputs from that step on keep the constraints and the goals, whatever stands for each X.
 */
export interface Justification {
  readonly states: BitRows;
  readonly needed: BitRows;
  readonly inputs: Uint8Array[];
}

/**
 * Walks a grounded trace backwards, and keeps one reason for each false gate that matters.
 * `goalsAt` gives the literals whose values must stay; `stepper` then holds that step's values.
 */
export function justify(
  system: TransitionSystem,
  trace: Trace,
  goalsAt: (step: number, stepper: Stepper) => readonly Lit[],
  checkpoint?: Checkpoint,
): Justification {
  const { aig, inputCount, latchCount, next, reset, constraints } = system;
  const length = trace.inputs.length;
  const states = new BitRows(length, latchCount);
  const stepper = new Stepper(system, trace.initial);
  for (const step of stepsOf(stepper, trace, checkpoint)) states.set(step, stepper.state);

  const needed = new BitRows(length, latchCount);
  const inputs = new Array<Uint8Array>(length);
  const marks = new Uint8Array(aig.size);
  const neededLatches = new Uint8Array(latchCount);
  const costs = new Float32Array(aig.size).fill(1, 1, 1 + inputCount);
  for (let step = length - 1; step >= 0; step--) {
    if (step % 16 === 0) checkpoint?.();
    states.get(step, stepper.state);
    stepper.evaluate(trace.inputs[step]);
    marks.fill(0);
    for (const lit of constraints) marks[lit >> 1] = 1;
    for (const lit of goalsAt(step, stepper)) marks[lit >> 1] = 1;
    for (let i = 0; i < latchCount; i++) {
      if (neededLatches[i]) marks[next[i] >> 1] = 1;
      if (step === 0 && hasResetFunction(system, i)) marks[reset[i] >> 1] = 1;
    }
    estimateCosts(system, stepper, costs);
    markReasons(system, stepper, marks, costs);
    neededLatches.set(marks.subarray(1 + inputCount, 1 + inputCount + latchCount));
    needed.set(step, neededLatches);
    inputs[step] = trace.inputs[step].map((value, i) => (marks[1 + i] ? value : X));
  }
  return { states, needed, inputs };
}

/** About how many inputs it takes to keep each gate's value in this step. */
function estimateCosts(system: TransitionSystem, stepper: Stepper, costs: Float32Array): void {
  const { size, left, right } = system.aig;
  for (let v = 1 + system.inputCount + system.latchCount; v < size; v++) {
    const a = costs[left[v] >> 1];
    const b = costs[right[v] >> 1];
    if (stepper.value(left[v])) costs[v] = stepper.value(right[v]) ? a + b : b;
    else costs[v] = stepper.value(right[v]) ? a : Math.min(a, b);
  }
}

/** Of two false fan-ins, it prefers one that is needed anyway, and then the cheaper. */
function markReasons(
  { aig }: TransitionSystem,
  stepper: Stepper,
  marks: Uint8Array,
  costs: Float32Array,
): void {
  for (let v = aig.size - 1; v > 0 && aig.left[v] !== NONE; v--) {
    if (!marks[v]) continue;
    const left = aig.left[v] >> 1;
    const right = aig.right[v] >> 1;
    const leftHolds = stepper.value(aig.left[v]);
    const rightHolds = stepper.value(aig.right[v]);
    if (leftHolds && rightHolds) marks[left] = marks[right] = 1;
    else if (leftHolds || rightHolds) marks[leftHolds ? right : left] = 1;
    else if (!marks[left] && !marks[right]) {
      marks[costs[left] < costs[right] ? left : right] = 1;
    }
  }
}
