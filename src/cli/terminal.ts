import { writeSync } from 'node:fs';

const STDOUT: number = 1;
const STDERR: number = 2;

/** Users' text, with every character that could steer a terminal written as an escape. */
export function printable(text: string): string {
  return text.replaceAll(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Rows of cells as aligned columns. */
export function columns(rows: readonly (readonly string[])[]): string {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  const align = (row: readonly string[]): string =>
    row.map((cell, i) => cell.padEnd(widths[i])).join('  ');
  return rows.map((row) => align(row).trimEnd()).join('\n');
}

/** Writes at once, so that the process may exit straight afterwards. A closed pipe is no error. */
function writeLine(descriptor: number, text: string): void {
  const bytes = Buffer.from(text.endsWith('\n') ? text : `${text}\n`);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === 'EPIPE') return;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

/** Writes a result to standard output. */
export function print(text: string): void {
  if (text !== '') writeLine(STDOUT, text);
}

/** Writes a message, which may have several lines, to standard error. */
export function complain(message: string): void {
  writeLine(STDERR, `latchwork: ${message.split(/\r?\n/).map(printable).join('\n')}`);
}
