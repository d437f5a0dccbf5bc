import { FALSE, type Lit, NONE } from '../aig/literal.js';
import { canHold, type Header } from './header.js';
import type { Scanner } from './scanner.js';

/**
 * The numbers of a file, in the file's own numbering. `left`, `right` and `defined` are indexed by
 * the position of the definition: the constant, then the inputs, the latches and the gates.
 */
export interface Sections {
  readonly left: Int32Array;
  readonly right: Int32Array;
  /** The variable that each line defines. Empty for a binary file, where it is the position. */
  readonly defined: Int32Array;
  readonly next: Int32Array;
  readonly reset: Int32Array;
  readonly outputs: Int32Array;
  readonly bad: Int32Array;
  readonly constraints: Int32Array;
  readonly justice: readonly Int32Array[];
  readonly fairness: Int32Array;
}

/** Reads all that stands between the header and the symbols. */
export class SectionReader {
  constructor(
    private readonly scanner: Scanner,
    private readonly header: Header,
  ) {}

  read(): Sections {
    const { scanner, header } = this;
    const firstLatch = 1 + header.inputs;
    const firstGate = firstLatch + header.latches;
    const size = firstGate + header.gates;
    const defined = new Int32Array(header.isBinary ? 0 : size);
    for (let v = 1; v < firstLatch && !header.isBinary; v++) {
      defined[v] = this.definition('an input');
      scanner.endLine('an input');
    }
    const next = new Int32Array(header.latches);
    const reset = new Int32Array(header.latches);
    for (let i = 0; i < header.latches; i++) {
      if (!header.isBinary) defined[firstLatch + i] = this.definition('a latch');
      next[i] = this.literal("a latch's next state");
      reset[i] = scanner.hasMoreOnLine() ? this.literal("a latch's reset") : FALSE;
      scanner.endLine('a latch');
    }
    const outputs = this.literals(header.outputs, 'an output');
    const bad = this.literals(header.bad, 'a bad-state property');
    const constraints = this.literals(header.constraints, 'a constraint');
    const justice = this.justiceSizes().map((count) => this.literals(count, 'a justice literal'));
    const fairness = this.literals(header.fairness, 'a fairness constraint');

    const left = new Int32Array(size).fill(NONE, 0, firstGate);
    const right = new Int32Array(size).fill(NONE, 0, firstGate);
    if (header.isBinary) this.binaryGates(firstGate, left, right);
    else this.asciiGates(firstGate, defined, left, right);
    return { left, right, defined, next, reset, outputs, bad, constraints, justice, fairness };
  }

  private literal(what: string): Lit {
    const lit = this.scanner.number(what);
    const { maxVariable } = this.header;
    if (lit <= 2 * maxVariable + 1) return lit;
    throw this.scanner.error(`literal ${lit} is too large for the header's M = ${maxVariable}`);
  }

  /** The variable that the next line defines. */
  private definition(what: string): number {
    this.scanner.skipEmptyLines();
    const lit = this.literal(what);
    if (lit >= 2 && lit % 2 === 0) return lit >> 1;
    throw this.scanner.error(`${what} must be an even literal from 2 up, not ${lit}`);
  }

  private literals(count: number, what: string): Int32Array {
    const lits = new Int32Array(count);
    for (let i = 0; i < count; i++) {
      this.scanner.skipEmptyLines();
      lits[i] = this.literal(what);
      this.scanner.endLine(what);
    }
    return lits;
  }

  private justiceSizes(): number[] {
    const { scanner } = this;
    let total = 0;
    return Array.from({ length: this.header.justice }, () => {
      scanner.skipEmptyLines();
      const size = scanner.number('the size of a justice property');
      total += size;
      if (!canHold(scanner, total)) {
        throw scanner.error(`the file is cut off: it is too short for ${total} justice literals`);
      }
      scanner.endLine('the size of a justice property');
      return size;
    });
  }

  private asciiGates(
    first: number,
    defined: Int32Array,
    left: Int32Array,
    right: Int32Array,
  ): void {
    for (let v = first; v < left.length; v++) {
      defined[v] = this.definition('a gate');
      left[v] = this.literal("a gate's first input");
      right[v] = this.literal("a gate's second input");
      this.scanner.endLine('a gate');
    }
  }

  private binaryGates(first: number, left: Int32Array, right: Int32Array): void {
    const { scanner } = this;
    if (first < left.length) scanner.binaryFrom = scanner.offset;
    for (let v = first; v < left.length; v++) {
      const start = scanner.offset;
      const high = 2 * v - this.delta(v);
      const low = high - this.delta(v);
      if (high === 2 * v) throw scanner.error(`gate ${2 * v} reads itself`, start);
      if (low < 0) throw scanner.error(`gate ${2 * v} is damaged: an input is negative`, start);
      left[v] = high;
      right[v] = low;
    }
  }

  /** Seven bits a byte, the lowest first. Four bytes cover every literal within the limit. */
  private delta(gate: number): number {
    const { scanner } = this;
    let value = 0;
    for (let shift = 0; shift < 28; shift += 7) {
      if (scanner.atEnd()) throw scanner.error(`the file is cut off in gate ${2 * gate}`);
      const byte = scanner.bytes[scanner.offset++];
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
    throw scanner.error(`gate ${2 * gate} is damaged: a number is too long`);
  }
}
