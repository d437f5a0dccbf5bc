import { InputError } from '../io/input-error.js';
import type { Input } from '../io/read.js';
import { decodeText, quoted } from '../io/text.js';

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const ZERO = 48;
/** Longer lines are quoted in part. */
const EXCERPT_BYTES = 200;

const isBlank = (byte: number): boolean => byte === SPACE || byte === TAB;
const isLineEnd = (byte: number): boolean => byte === LF || byte === CR;

/** Reads numbers and lines straight from a file's bytes. Lines are counted only for an error. */
export class Scanner {
  readonly bytes: Buffer;
  offset: number = 0;
  /** From here on the file is binary, and places are given in bytes. */
  binaryFrom: number = Infinity;

  constructor(private readonly input: Input) {
    this.bytes = input.bytes;
  }

  atEnd(): boolean {
    return this.offset >= this.bytes.length;
  }

  /** Moves to the first word of the next line that has one. */
  skipEmptyLines(): void {
    const { bytes } = this;
    let { offset } = this;
    while (offset < bytes.length && (isBlank(bytes[offset]) || isLineEnd(bytes[offset]))) offset++;
    this.offset = offset;
  }

  /** Skips blanks, and tells whether anything follows on this line. */
  hasMoreOnLine(): boolean {
    const { bytes } = this;
    while (this.offset < bytes.length && isBlank(bytes[this.offset])) this.offset++;
    return this.offset < bytes.length && !isLineEnd(bytes[this.offset]);
  }

  /** The next number on this line. `what` names it in an error. */
  number(what: string): number {
    if (!this.hasMoreOnLine()) {
      const cause = this.atEnd() ? 'the file is cut off' : 'the line ends early';
      throw this.error(`${cause}: expected ${what}`);
    }
    const { bytes } = this;
    let { offset } = this;
    let value = 0;
    for (; offset < bytes.length; offset++) {
      const digit = bytes[offset] - ZERO;
      if (digit >= 0 && digit <= 9) value = 10 * value + digit;
      else if (isBlank(bytes[offset]) || isLineEnd(bytes[offset])) break;
      else throw this.error(`expected ${what}, found ${this.excerpt()}`);
    }
    this.offset = offset;
    return value;
  }

  /** Passes exactly one line end, since binary data may follow. */
  endLine(after: string): void {
    if (this.hasMoreOnLine()) throw this.error(`unexpected ${this.excerpt()} after ${after}`);
    if (this.bytes[this.offset] === CR) this.offset++;
    if (this.bytes[this.offset] === LF) this.offset++;
  }

  /** The rest of this line, without its end. */
  restOfLine(limit: number = Infinity): string {
    const { bytes, offset: start } = this;
    const last = Math.min(bytes.length, start + limit);
    while (this.offset < last && !isLineEnd(bytes[this.offset])) this.offset++;
    return decodeText(bytes.subarray(start, this.offset));
  }

  /** A quotation of what comes next on this line. */
  excerpt(): string {
    const { offset } = this;
    const text = this.restOfLine(EXCERPT_BYTES);
    this.offset = offset;
    return quoted(text);
  }

  error(cause: string, offset: number = this.offset): InputError {
    if (offset >= this.binaryFrom) return this.errorAt(`byte ${offset}`, cause);
    const { bytes } = this;
    let line = 1;
    for (let i = 0; i < offset; i++) {
      if (bytes[i] === LF || (bytes[i] === CR && bytes[i + 1] !== LF)) line++;
    }
    return this.errorAt(`line ${line}`, cause);
  }

  /** An error, found later, in the line that has `record` non-empty lines before it. */
  errorInRecord(record: number, cause: string): InputError {
    this.offset = 0;
    this.skipEmptyLines();
    for (let i = 0; i < record; i++) {
      while (!this.atEnd() && !isLineEnd(this.bytes[this.offset])) this.offset++;
      this.skipEmptyLines();
    }
    return this.error(cause);
  }

  errorAt(place: string | undefined, cause: string): InputError {
    return InputError.inFile(this.input.name, place, cause);
  }
}
