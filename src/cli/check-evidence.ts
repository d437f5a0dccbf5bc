// The evidence of `check`, in files and on the terminal.
import { writeAiger } from '../aiger/write.js';
import { certificateOf, certifiedIds, witnessesOf } from '../check/evidence.js';
import type { FinishedRun } from '../check/run.js';
import { formatWitnesses } from '../evidence/witness.js';
import { counted, printable } from '../io/text.js';
import { writeWhole } from '../io/write.js';
import { type Checkpoint, Interrupted } from '../sat/solver.js';
import { isTerminal } from './terminal.js';

type Paths = Readonly<Record<'witness' | 'vcd' | 'certificate', string | undefined>>;

/** In gates times steps. A longer trace is not worth the wait for a table. */
const TABLE_WORK: number = 1e8;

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
  if (paths.vcd !== undefined && witnesses.length > 0) {
    const { formatVcd } = await import('../evidence/vcd.js');
    const [{ trace, properties }] = witnesses;
    writeWhole(paths.vcd, formatVcd(circuit, trace, properties[0]));
    lines.push(`waveform of ${properties[0]}: ${printable(paths.vcd)}`);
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
  const goal = ledger.goals.find(({ trace }) => trace);
  if (!goal?.trace || goal.trace.inputs.length * circuit.aig.size > TABLE_WORK) return [];
  const { traceTable } = await import('../evidence/trace-table.js');
  const width = isTerminal(1) ? process.stdout.columns || undefined : undefined;
  try {
    const heading = ledger.goals.length > 1 ? [`How ${goal.id} fails:`] : [];
    return ['', ...heading, traceTable(circuit, goal.trace, goal.id, width, checkpoint), ''];
  } catch (error) {
    if (error instanceof Interrupted) return [];
    throw error;
  }
}
