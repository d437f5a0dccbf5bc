import { fstatSync, writeSync } from 'node:fs';
import { InputError } from '../io/input-error.js';
import { errorCode, systemCause, whenReady } from '../io/system-error.js';
import { printable } from '../io/text.js';

const STDOUT: number = 1;
const STDERR: number = 2;

export { printable };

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

/** Writes at once, so that the process may exit straight afterwards. False if the reader has gone. */
function writeLine(descriptor: number, text: string): boolean {
  const bytes = Buffer.from(text.endsWith('\n') ? text : `${text}\n`);
  try {
    for (let done = 0; done < bytes.length;) {
      done += whenReady(() => writeSync(descriptor, bytes, done));
    }
    return true;
  } catch (error) {
    if (['EPIPE', 'EIO'].includes(errorCode(error) ?? '')) return false;
    throw new InputError(`the output cannot be written: ${systemCause(error)}`);
  }
}

/** Writes a result to standard output. False if nobody reads it any more. */
export function print(text: string): boolean {
  return text === '' || writeLine(STDOUT, text);
}

/** Writes a message, which may have several lines, to standard error. */
export function complain(message: string): void {
  writeLine(STDERR, `latchwork: ${message.split(/\r?\n/).map(printable).join('\n')}`);
}
