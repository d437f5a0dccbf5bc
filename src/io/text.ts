import { isUtf8 } from 'node:buffer';

export const asBuffer = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** UTF-8 if the bytes are valid as such, and otherwise Latin-1. */
export function decodeText(bytes: Uint8Array): string {
  return asBuffer(bytes).toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}

/** The lines of a text, without their ends (LF, CRLF or CR). The last one need not have an end. */
export function splitLines(text: string): string[] {
  const lines = text.split(/\r*\n|\r/);
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

/** A user's text with its control characters spelled out, so that it cannot drive a terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, (character) => {
    const code = character.charCodeAt(0).toString(16);
    return code.length <= 2 ? `\\x${code.padStart(2, '0')}` : `\\u${code}`;
  });
}

/** A short, printable quotation of a user's text, for a message. */
export function quoted(text: string): string {
  return `"${printable(text.length > 40 ? `${text.slice(0, 40)}...` : text)}"`;
}

/** "1 latch", "1,200 latches". */
export function counted(count: number, noun: string, plural: string = `${noun}s`): string {
  return `${withCommas(count)} ${count === 1 ? noun : plural}`;
}

export const withCommas = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ',');
