import fc from 'fast-check';
import { InputError } from '../../src/io/input-error.js';

const PIECES = [
  '',
  '0',
  '1',
  '7',
  'x',
  ' ',
  '\n',
  '\r',
  '\xff',
  '\x80',
  '\0',
  'c',
  '.',
  '4294967298',
];

/** Feeds damaged copies of the samples to `read`, which may throw nothing but an InputError. */
export function fuzzReader(samples: Buffer[], runs: number, read: (bytes: Buffer) => void) {
  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom(...PIECES));
  const edits = fc.noBias(fc.array(edit, { minLength: 1, maxLength: 3 }));
  const outcomes = { read: 0, refused: 0 };
  const property = fc.property(fc.constantFrom(...samples), edits, (sample, edits) => {
    let text = sample.toString('latin1');
    for (const [place, removed, piece] of edits) {
      const at = place % (text.length + 1);
      text = text.slice(0, at) + piece + (place % 41 === 0 ? '' : text.slice(at + removed));
    }
    try {
      read(Buffer.from(text, 'latin1'));
      outcomes.read++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      outcomes.refused++;
    }
  });
  fc.assert(property, { seed: 1, numRuns: runs });
  return outcomes;
}
