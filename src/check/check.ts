import { parseAiger, readAiger } from '../aiger/read.js';
import { formatAiger } from '../aiger/write.js';
import { formatWitnesses } from '../evidence/witness.js';
import { InputError } from '../io/input-error.js';
import { printable } from '../io/text.js';
import { certificateOf, witnessesOf } from './evidence.js';
import { runCheck, type Source } from './run.js';
import type { CheckOptions, CheckResult } from './types.js';

function sourceOf(design: string | Uint8Array): Source {
  if (typeof design === 'string') return { name: printable(design), load: () => readAiger(design) };
  if (design instanceof Uint8Array) return { name: 'circuit', load: () => parseAiger(design) };
  throw new InputError("a design must be a file's path or an AIGER file's bytes");
}

/**
 * Decides the properties of a design: a file's path, or the bytes of an AIGER file. A timeout or an
 * abort gives the verdict "unknown"; a bad file or option rejects with an InputError.
 */
export async function check(
  design: string | Uint8Array,
  options: CheckOptions = {},
): Promise<CheckResult> {
  const { circuit, summary, ledger, closed } = await runCheck(sourceOf(design), options);
  await closed;
  const witness = [...formatWitnesses(witnessesOf(ledger))].join('');
  const certificate = options.certificate ? await certificateOf(circuit, ledger) : undefined;
  return {
    ...summary,
    ...(witness && { witness }),
    ...(certificate && { certificate: formatAiger(certificate, 'binary') }),
  };
}
