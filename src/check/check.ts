import { parseAiger } from '../aiger/read.js';
import { formatAiger } from '../aiger/write.js';
import { formatWitnesses } from '../evidence/witness.js';
import { InputError } from '../io/input-error.js';
import { printable } from '../io/text.js';
import { Interrupted } from '../sat/solver.js';
import { loadDesign } from '../verilog/design.js';
import { certificateOf, witnessesOf } from './evidence.js';
import { checkOptionTypes } from './library-options.js';
import { type FinishedRun, runCheck, type Source } from './run.js';
import type { CheckOptions, CheckResult, Design } from './types.js';
import { roundSeconds } from './workshop.js';

function sourceOf(design: Design, options: CheckOptions, warnings: string[]): Source {
  if (design instanceof Uint8Array) return { name: 'circuit', load: () => parseAiger(design) };
  const paths = [design].flat();
  if (paths.length === 0 || paths.some((path) => typeof path !== 'string')) {
    throw new InputError("a design must be a path, a list of paths or an AIGER file's bytes");
  }
  const { top, defines, includeFolders } = options;
  const needsAssertion = options.ltl === undefined;
  const warn = (message: string): void => void warnings.push(message);
  return {
    name: printable(paths.join(', ')),
    load: (signal) =>
      loadDesign(paths, { top, defines, includeFolders, needsAssertion, signal, warn }),
  };
}

/**
 * Decides the properties of a design. A timeout or an abort gives the verdict "unknown"; a bad file
 * or option rejects with an InputError. No thread or child process outlives the call.
 */
export async function check(design: Design, options: CheckOptions = {}): Promise<CheckResult> {
  checkOptionTypes(options);
  const began = performance.now();
  const warnings: string[] = [];
  let run: FinishedRun;
  try {
    run = await runCheck(sourceOf(design, options, warnings), options, began);
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
    const seconds = roundSeconds((performance.now() - began) / 1000);
    warnings.push('the run ended while the design was being read');
    return { verdict: 'unknown', seconds, properties: [], engines: [], warnings };
  }
  const { circuit, summary, ledger } = run;
  await run.closed;
  const witness = [...formatWitnesses(witnessesOf(ledger))].join('');
  const certificate = options.certificate ? await certificateOf(circuit, ledger) : undefined;
  return {
    ...summary,
    warnings: warnings.concat(summary.warnings),
    ...(witness && { witness }),
    ...(certificate && { certificate: formatAiger(certificate, 'binary') }),
  };
}
