import type { AigBuilder } from '../src/aig/aig.js';
import { FALSE, notIf } from '../src/aig/literal.js';
import type { Circuit } from '../src/aiger/circuit.js';
import { NamedBuilder } from './named-builder.js';
import { clearedIf, incremented, type Word } from './words.js';

/** How the count is kept in the latches. Against `binary`, `gray` has only one equal latch. */
export type Coding = 'binary' | 'inverted' | 'gray';

function encoded(aig: AigBuilder, count: Word, coding: Coding): Word {
  if (coding === 'gray') return count.map((bit, i) => aig.xor(bit, count[i + 1] ?? FALSE));
  return count.map((bit) => notIf(bit, coding === 'inverted'));
}

function decoded(aig: AigBuilder, stored: Word, coding: Coding): Word {
  if (coding !== 'gray') return encoded(aig, stored, coding);
  let parity = FALSE;
  return stored
    .toReversed()
    .map((bit) => (parity = aig.xor(parity, bit)))
    .reverse();
}

/**
 * Ticks once in 2^width enabled steps. It is deep and nearly all of its states look alike, so the
 * equality of two counts is far from that of the ticks.
 */
export function timer(width: number, coding: Coding = 'binary'): Circuit {
  const builder = new NamedBuilder();
  const { aig } = builder;
  const [enable, clear] = ['enable', 'clear'].map((name) => builder.input(name));
  const stored = builder.register('count', width, coding === 'inverted' ? -1 : 0);
  const count = decoded(aig, stored, coding);
  const next = clearedIf(aig, clear, incremented(aig, count, enable));
  builder.update(stored, encoded(aig, next, coding));
  builder.bad = [aig.and(enable, aig.all(count))];
  const circuit = builder.circuit(`A timer of ${width} bits, kept in ${coding} form`);
  const symbols = { ...circuit.symbols, o: new Map([[0, 'tick']]) };
  return { ...circuit, outputs: circuit.bad, outputsAreBad: true, symbols };
}
