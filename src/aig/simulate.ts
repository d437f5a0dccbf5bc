import type { Aig } from './aig.js';
import { type Lit, NONE } from './literal.js';

/** The 32 values of a literal, given a word for each variable. */
export const wordOf = (words: Int32Array, lit: Lit): number => words[lit >> 1] ^ -(lit & 1);

/** Evaluates 32 patterns at once: reads the leaves' words and writes the gates'. */
export function simulate(aig: Aig, words: Int32Array): void {
  const { size, left, right } = aig;
  for (let v = 1; v < size; v++) {
    if (left[v] !== NONE) words[v] = wordOf(words, left[v]) & wordOf(words, right[v]);
  }
}
