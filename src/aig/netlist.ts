import type { Aig } from './aig.js';
import type { Lit } from './literal.js';

/** A sequential circuit. Variables 1 to I are the inputs, the next L the latches, the rest gates. */
export interface Netlist {
  readonly aig: Aig;
  readonly inputCount: number;
  readonly latchCount: number;
  /** Each latch's value in the next step. */
  readonly next: Int32Array;
  /** Each latch's first value: a constant, its own literal if uninitialised, or a function. */
  readonly reset: Int32Array;
  /** These hold in every step of a path, the last one included. */
  readonly constraints: readonly Lit[];
  readonly bad: readonly Lit[];
  readonly justice: readonly (readonly Lit[])[];
  readonly fairness: readonly Lit[];
}

type Shape = Pick<Netlist, 'inputCount' | 'latchCount'>;

export const inputLit = (index: number): Lit => 2 * (1 + index);
export const latchLit = (shape: Shape, index: number): Lit => 2 * (1 + shape.inputCount + index);

/** The index of the latch that `lit` reads, of either sign. */
export const latchIndex = (shape: Shape, lit: Lit): number => (lit >> 1) - 1 - shape.inputCount;

export function isLatch(shape: Shape, lit: Lit): boolean {
  const index = latchIndex(shape, lit);
  return index >= 0 && index < shape.latchCount;
}

export const inputLits = (shape: Shape): Lit[] =>
  Array.from({ length: shape.inputCount }, (_, i) => inputLit(i));

export const latchLits = (shape: Shape): Lit[] =>
  Array.from({ length: shape.latchCount }, (_, i) => latchLit(shape, i));
