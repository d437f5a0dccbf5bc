// The evidence of `check`, in files and on the terminal.
import { writeAiger } from '../aiger/write.js';
import { certificateOf, certifiedIds, witnessesOf } from '../check/evidence.js';
import type { Ledger } from '../check/ledger.js';
import type { FinishedRun } from '../check/run.js';
import type { Subject } from '../evidence/failure.js';
import { formatWitnesses } from '../evidence/witness.js';
import { InputError } from '../io/input-error.js';
import { counted, printable } from '../io/text.js';
import { writeWhole } from '../io/write.js';
import type { Checkpoint } from '../sat/solver.js';
import type { Trace } from '../system/trace.js';
import { failureTable } from './failure-table.js';

type Paths = Readonly<Record<'witness' | 'vcd' | 'certificate', string | undefined>>;

/** Is standard output left for the text? A file named `-` or --json takes it, but only one may. */
export function leavesRoomForText(
  outputs: readonly (string | undefined)[],
  json: boolean,
): boolean {
  const takers = outputs.filter((path) => path === '-').length + Number(json);
  if (takers > 1) throw new InputError('only one result can go to standard output');
  return takers === 0;
}

async function firstFailure({
  goals,
}: Ledger): Promise<{ id: string; trace: Trace; subject: Subject } | undefined> {
  const { id, name, trace, liveness, result } = goals.find((goal) => goal.trace) ?? goals[0];
  if (!trace) return undefined;
  if (!liveness || 'justice' in liveness) return { id, trace, subject: id };
  const { atomsOf } = await import('../ltl/formula.js');
  const [depth, loopStart] = [trace.inputs.length - 1, result?.loopStart];
  return { id, trace, subject: { label: name, lits: atomsOf(liveness.formula), depth, loopStart } };
}

/** Writes the files for which there is evidence, and returns a line about each. */
export async function writeEvidence(
  { circuit, ledger }: FinishedRun,
  paths: Paths,
): Promise<string[]> {
  const lines: string[] = [];
  const witnesses = witnessesOf(ledger);
  if (paths.witness !== undefined && witnesses.length > 0) {
    writeWhole(paths.witness, formatWitnesses(witnesses));
    lines.push(`witness: ${printable(paths.witness)}`);
  }
  const failure = paths.vcd !== undefined && (await firstFailure(ledger));
  if (paths.vcd !== undefined && failure) {
    const { formatVcd } = await import('../evidence/vcd.js');
    writeWhole(paths.vcd, formatVcd(circuit, failure.trace, failure.subject));
    lines.push(`waveform of ${failure.id}: ${printable(paths.vcd)}`);
  }
  const certificate = paths.certificate !== undefined && (await certificateOf(circuit, ledger));
  if (paths.certificate !== undefined && certificate) {
    writeAiger(paths.certificate, certificate);
    const ids = certifiedIds(ledger);
    const some =
      ids.length <= 5
        ? ids.join(', ')
        : `the ${counted(ids.length, 'safe property', 'safe properties')}`;
    const scope = ids.length === circuit.bad.length ? '' : ` for ${some}`;
    lines.push(`certificate${scope}: ${printable(paths.certificate)}`);
  }
  return lines;
}

/** The steps that matter of the first failure, if there is time to work them out. */
export async function showFailure(
  { circuit, ledger }: FinishedRun,
  checkpoint: Checkpoint,
): Promise<string[]> {
  const failure = await firstFailure(ledger);
  const table =
    failure && (await failureTable(circuit, failure.trace, failure.subject, checkpoint));
  if (!table) return [];
  return ['', ...(ledger.goals.length > 1 ? [`How ${failure.id} fails:`] : []), table, ''];
}
