import type { Lit } from '../aig/literal.js';
import { type Formula, type FormulaNode, pastDepths } from './formula.js';

// Kleene's three values, ordered so that "and" is the minimum and "or" the maximum.
const NO: number = 0;
const OPEN: number = 1;
const YES: number = 2;

/** The signals' values in the steps of a path. After the last step comes `loopStart`, if given. */
export interface Word {
  readonly length: number;
  readonly loopStart: number | undefined;
  value(step: number, lit: Lit): boolean;
}

/**
 * Does the formula hold on the word? Undefined if a finite word leaves that open. It reads the
 * formula as the user wrote it, and so shares nothing with the encodings that it checks.
 */
export function evaluate(formula: Formula, word: Word): boolean | undefined {
  const { loopStart = word.length } = word;
  const period = word.length - loopStart;
  // With the loop written out this often, the last round stands for all later ones.
  const length = word.length + period * (pastDepths(formula).at(-1) ?? 0);
  const rows: Uint8Array[] = [];

  const tabulate = (valueAt: (step: number) => number): Uint8Array =>
    new Uint8Array(length).map((_, step) => valueAt(step));
  const negate = (a: Uint8Array): Uint8Array => a.map((value) => YES - value);
  const always = tabulate(() => YES);
  const until = (a: Uint8Array, b: Uint8Array): Uint8Array => {
    const row = new Uint8Array(length);
    const sweep = (after: number): void => {
      for (let step = length - 1; step >= 0; step--) {
        after = row[step] = Math.max(b[step], Math.min(a[step], after));
      }
    };
    sweep(period > 0 ? NO : OPEN);
    if (period > 0) sweep(row[length - period]);
    return row;
  };
  const since = (a: Uint8Array, b: Uint8Array): Uint8Array => {
    let before = NO;
    return tabulate((step) => (before = Math.max(b[step], Math.min(a[step], before))));
  };

  const rowOf = (node: FormulaNode): Uint8Array => {
    if (node.operator === 'atom') {
      return tabulate((step) => {
        const original = step < word.length ? step : loopStart + ((step - loopStart) % period);
        return word.value(original, node.lit) ? YES : NO;
      });
    }
    const [a, b] = [rows[node.left], rows[node.right]];
    switch (node.operator) {
      case '!':
        return negate(a);
      case '&':
        return tabulate((step) => Math.min(a[step], b[step]));
      case '|':
        return tabulate((step) => Math.max(a[step], b[step]));
      case '->':
        return tabulate((step) => Math.max(YES - a[step], b[step]));
      case '<->':
        return tabulate((step) => OPEN + (a[step] - OPEN) * (b[step] - OPEN));
      case 'X':
        return tabulate((step) => a[step + 1] ?? (period > 0 ? a[length - period] : OPEN));
      case 'F':
        return until(always, a);
      case 'G':
        return negate(until(always, negate(a)));
      case 'U':
        return until(a, b);
      case 'R':
        return negate(until(negate(a), negate(b)));
      case 'Y':
        return tabulate((step) => (step > 0 ? a[step - 1] : NO));
      case 'Z':
        return tabulate((step) => (step > 0 ? a[step - 1] : YES));
      case 'O':
        return since(always, a);
      case 'H':
        return negate(since(always, negate(a)));
      case 'S':
        return since(a, b);
      case 'T':
        return negate(since(negate(a), negate(b)));
    }
  };
  for (const node of formula.nodes) rows.push(rowOf(node));
  const value = rows[rows.length - 1][0];
  return value === OPEN ? undefined : value === YES;
}
