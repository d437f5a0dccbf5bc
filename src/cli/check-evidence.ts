// The evidence of `check`, in files and on the terminal.
import { writeAiger } from '../aiger/write.js';
import { certificateOf, certifiedIds, witnessesOf } from '../check/evidence.js';
import type { FinishedRun } from '../check/run.js';
import { formatWitnesses } from '../evidence/witness.js';
import { counted, printable } from '../io/text.js';
import { writeWhole } from '../io/write.js';
import type { Checkpoint } from '../sat/solver.js';
import { failureTable } from './failure-table.js';

type Paths = Readonly<Record<'witness' | 'vcd' | 'certificate', string | undefined>>;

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
  const table = goal?.trace && (await failureTable(circuit, goal.trace, goal.id, checkpoint));
  if (!table) return [];
  return ['', ...(ledger.goals.length > 1 ? [`How ${goal.id} fails:`] : []), table, ''];
}
