import { fstatSync } from 'node:fs';
import { InputError } from '../io/input-error.js';
import { errorCode, isReaderGone, systemCause } from '../io/system-error.js';
import { printable } from '../io/text.js';
import { writeAll } from '../io/write.js';

const STDOUT: number = 1;
const STDERR: number = 2;

/** Setting up a stream takes milliseconds, so files and pipes are ruled out without one. */
export const isTerminal = (descriptor: 1 | 2): boolean =>
  fstatSync(descriptor).isCharacterDevice() &&
  (descriptor === 1 ? process.stdout : process.stderr).isTTY &&
  process.env.TERM !== 'dumb';

/** Rows of cells as aligned columns. */
export function columns(rows: readonly (readonly string[])[]): string {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  const align = (row: readonly string[]): string =>
    row.map((cell, i) => cell.padEnd(widths[i])).join('  ');
  return rows.map((row) => align(row).trimEnd()).join('\n');
}

/** Writes at once, so that the process may exit straight afterwards. */
function writeLine(descriptor: number, text: string): void {
  writeAll(descriptor, Buffer.from(text.endsWith('\n') ? text : `${text}\n`));
}

/** Writes a result to standard output. False if nobody reads it any more. */
export function print(text: string): boolean {
  try {
    if (text !== '') writeLine(STDOUT, text);
    return true;
  } catch (error) {
    // A terminal that has hung up answers with EIO.
    if (isReaderGone(error) || errorCode(error) === 'EIO') return false;
    throw new InputError(`the output cannot be written: ${systemCause(error)}`);
  }
}

/** Writes a message, which may have several lines, to standard error. */
export function complain(message: string): void {
  const text = `latchwork: ${message.split(/\r?\n/).map(printable).join('\n')}`;
  try {
    writeLine(STDERR, text);
  } catch {
    // There is nowhere left to say so, and a lost warning must not cost the result.
  }
}
