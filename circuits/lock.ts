import { not } from '../src/aig/literal.js';
import { Random } from '../src/aig/random.js';
import type { Circuit } from '../src/aiger/circuit.js';
import { NamedBuilder } from './named-builder.js';
import { clearedIf, hasValue, incremented, widthFor } from './words.js';

const DIGIT_BITS: number = 4;

/**
 * Opens after `length` right digits in a row, and a wrong one starts over. The bug is as deep as the
 * code is long, and one path in 16^length finds it.
 */
export function combinationLock(length: number): Circuit {
  const builder = new NamedBuilder();
  const { aig } = builder;
  const random = new Random(length);
  const digit = builder.inputWord('digit', DIGIT_BITS);
  const position = builder.register('position', widthFor(length));
  const isRight = aig.any(
    Array.from({ length }, (_, i) =>
      aig.and(hasValue(aig, position, i), hasValue(aig, digit, random.below(2 ** DIGIT_BITS))),
    ),
  );
  builder.update(position, clearedIf(aig, not(isRight), incremented(aig, position, isRight)));
  builder.property('stays_shut', hasValue(aig, position, length));
  return builder.circuit(`A lock with a code of ${length} digits`);
}
