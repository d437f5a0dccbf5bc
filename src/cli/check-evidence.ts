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

/** Writes one kind of evidence, if the run has any, and says what the file holds. */
type Writer = (run: FinishedRun, path: string) => Promise<string | undefined>;

const WRITERS: Readonly<Record<keyof Paths, Writer>> = {
  async witness({ ledger }, path) {
    const witnesses = witnessesOf(ledger);
    if (witnesses.length === 0) return undefined;
    writeWhole(path, formatWitnesses(witnesses));
    return 'witness';
  },
  async vcd({ circuit, ledger }, path) {
    const failure = await firstFailure(ledger);
    if (!failure) return undefined;
    const { formatVcd } = await import('../evidence/vcd.js');
    writeWhole(path, formatVcd(circuit, failure.trace, failure.subject));
    return `waveform of ${failure.id}`;
  },
  async certificate({ circuit, ledger }, path) {
    const certificate = await certificateOf(circuit, ledger);
    if (!certificate) return undefined;
    writeAiger(path, certificate);
    const ids = certifiedIds(ledger);
    if (ids.length === circuit.bad.length) return 'certificate';
    const many = `the ${counted(ids.length, 'safe property', 'safe properties')}`;
    return `certificate for ${ids.length <= 5 ? ids.join(', ') : many}`;
  },
};

/**
 * Writes the files for which there is evidence, and returns a line about each. One that cannot be
 * written costs neither the others nor the verdict, which its error then tells.
 */
export async function writeEvidence(run: FinishedRun, paths: Paths): Promise<string[]> {
  const lines: string[] = [];
  const problems: string[] = [];
  for (const [kind, write] of Object.entries(WRITERS)) {
    const path = paths[kind as keyof Paths];
    if (path === undefined) continue;
    try {
      const contents = await write(run, path);
      if (contents) lines.push(`${contents}: ${printable(path)}`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push(error.message);
    }
  }
  if (problems.length === 0) return lines;
  const verdict = `The verdict was "${run.summary.verdict}".`;
  throw new InputError([...problems, verdict, ...lines].join('\n'));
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
