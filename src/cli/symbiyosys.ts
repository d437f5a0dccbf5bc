// Answers in the form that SymbiYosys reads from its AIGER solvers. It merges standard error into
// standard output, drops empty lines, crashes on a line that starts with "u", and takes the first
// line that is 0, 1 or 2 for the status of all properties.
import { readFileSync } from 'node:fs';
import { markCone } from '../aig/cone.js';
import { inputLit } from '../aig/netlist.js';
import { variableOf } from '../aig/literal.js';
import type { Circuit } from '../aiger/circuit.js';
import { readAiger } from '../aiger/read.js';
import { witnessesOf } from '../check/evidence.js';
import { runCheck } from '../check/run.js';
import type { CheckOptions, Summary } from '../check/types.js';
import { isJustice, propertyIds } from '../evidence/property-id.js';
import { formatWitnesses, type Witness, X } from '../evidence/witness.js';
import { InputError } from '../io/input-error.js';
import { printable } from '../io/text.js';
import type { Trace } from '../system/trace.js';
import { observedLits } from '../system/transition-system.js';
import { PROCESS_START } from './check-options.js';
import type { CommandContext } from './command.js';

/** The inputs that the witness map beside the file gives to signals of the design, if there is one. */
function mappedInputs(file: string): Set<number> | undefined {
  try {
    const map = JSON.parse(readFileSync(file.replace(/(\.aig)?$/, '.ywa'), 'utf8'));
    const bits: { input: number }[] = map.inputs.concat(map.seqs, map.inits);
    return new Set(bits.map(({ input }) => input));
  } catch {
    return undefined;
  }
}

/**
 * SymbiYosys replays a trace only if it leaves open the clock, which no gate reads, and the inputs
 * that Yosys adds for its own liveness monitors.
 */
function forReplay(file: string, circuit: Circuit, { initial, inputs }: Trace): Trace {
  const roots = observedLits(circuit).concat(Array.from(circuit.next), Array.from(circuit.reset));
  const isRead = markCone(circuit.aig, roots);
  const mapped = mappedInputs(file);
  const matters = (i: number): boolean =>
    isRead[variableOf(inputLit(i))] === 1 && (mapped?.has(i) ?? true);
  const opened = (vector: Uint8Array): Uint8Array =>
    vector.map((value, i) => (matters(i) ? value : X));
  return { initial: initial.length > 0 ? initial : Uint8Array.of(0), inputs: inputs.map(opened) };
}

/** Checks the properties of one kind up to the first failure, and gives one block for them all. */
export async function checkForSymbiYosys(
  file: string,
  kind: 'safety' | 'justice',
  options: CheckOptions,
  context: CommandContext,
): Promise<{ summary: Summary; block: string }> {
  const name = printable(file);
  const circuit = readAiger(file);
  const properties = propertyIds(circuit).filter((id) => isJustice(id) === (kind === 'justice'));
  if (properties.length === 0)
    throw InputError.inFile(name, undefined, `it has no ${kind} property`);

  const enough = new AbortController();
  context.catchInterrupts().addEventListener('abort', () => enough.abort());
  const { summary, ledger } = await runCheck(
    { name, load: () => circuit },
    {
      ...options,
      properties,
      signal: enough.signal,
      onResult: ({ verdict }) => verdict === 'unsafe' && enough.abort(),
    },
    PROCESS_START,
  );
  for (const warning of summary.warnings) context.warn(warning);
  const [failure] = witnessesOf(ledger).sort(
    (a, b) => a.trace.inputs.length - b.trace.inputs.length,
  );
  const witness: Witness =
    summary.verdict === 'unsafe'
      ? { ...failure, trace: forReplay(file, circuit, failure.trace) }
      : { verdict: summary.verdict, properties };
  return { summary, block: [...formatWitnesses([witness])].join('') };
}
