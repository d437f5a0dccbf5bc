// Arithmetic on words of literals, the lowest bit first.
import type { AigBuilder } from '../src/aig/aig.js';
import { FALSE, type Lit, not, notIf } from '../src/aig/literal.js';

export type Word = readonly Lit[];

export const widthFor = (largest: number): number => largest.toString(2).length;

export const hasValue = (aig: AigBuilder, word: Word, value: number): Lit =>
  aig.all(word.map((bit, i) => notIf(bit, ((value >> i) & 1) === 0)));

export const areEqual = (aig: AigBuilder, a: Word, b: Word): Lit =>
  aig.all(a.map((bit, i) => aig.same(bit, b[i])));

export const exceeds = (aig: AigBuilder, word: Word, value: number): Lit =>
  word.reduce(
    (lower, bit, i) => ((value >> i) & 1 ? aig.and(bit, lower) : aig.or(bit, lower)),
    FALSE,
  );

export const choose = (aig: AigBuilder, select: Lit, whenTrue: Word, whenFalse: Word): Word =>
  whenTrue.map((bit, i) => aig.mux(select, bit, whenFalse[i]));

export const clearedIf = (aig: AigBuilder, clear: Lit, word: Word): Word =>
  word.map((bit) => aig.and(not(clear), bit));

/** The word plus `carry`, wrapping round. */
export function incremented(aig: AigBuilder, word: Word, carry: Lit): Word {
  return word.map((bit) => {
    const sum = aig.xor(bit, carry);
    carry = aig.and(bit, carry);
    return sum;
  });
}

export const decremented = (aig: AigBuilder, word: Word, borrow: Lit): Word =>
  incremented(aig, word.map(not), borrow).map(not);
