import type { Circuit } from '../aiger/circuit.js';
import type { Subject } from '../evidence/failure.js';
import type { PartialTrace } from '../evidence/witness.js';
import { type Checkpoint, Interrupted } from '../sat/solver.js';
import { isTerminal } from './terminal.js';

/** In gates times steps. A longer trace is not worth the wait for a table. */
const TABLE_WORK = 3e8;

/** The steps that matter, as wide as the terminal, if there is time to work them out. */
export async function failureTable(
  circuit: Circuit,
  trace: PartialTrace,
  subject: Subject,
  checkpoint: Checkpoint,
): Promise<string | undefined> {
  if (trace.inputs.length * circuit.aig.size > TABLE_WORK) return undefined;
  const { traceTable } = await import('../evidence/trace-table.js');
  const width = isTerminal(1) ? process.stdout.columns || undefined : undefined;
  try {
    return traceTable(circuit, trace, subject, width, checkpoint);
  } catch (error) {
    if (error instanceof Interrupted) return undefined;
    throw error;
  }
}
