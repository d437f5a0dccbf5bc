import type { Lits } from '../aig/literal.js';
import { inputLit, latchLit } from '../aig/netlist.js';
import { writeWhole } from '../io/write.js';
import { type Circuit, SYMBOL_KINDS } from './circuit.js';

export type AigerFormat = 'ascii' | 'binary';

/** ASCII for `.aag` and for standard output, and otherwise binary. */
export const formatOfPath = (path: string): AigerFormat =>
  path === '-' || /\.aag(\.gz)?$/i.test(path) ? 'ascii' : 'binary';

export function writeAiger(path: string, circuit: Circuit): void {
  writeWhole(path, formatAiger(circuit, formatOfPath(path)));
}

export function formatAiger(circuit: Circuit, format: AigerFormat): Buffer {
  const { aig, inputCount, latchCount, outputs, constraints, justice, fairness } = circuit;
  const isAscii = format === 'ascii';
  const bad = circuit.outputsAreBad ? [] : circuit.bad;
  const firstGate = 1 + inputCount + latchCount;
  const counts = [aig.size - 1, inputCount, latchCount, outputs.length, aig.size - firstGate];
  counts.push(bad.length, constraints.length, justice.length, fairness.length);
  while (counts.length > 5 && counts.at(-1) === 0) counts.pop();

  const out = new ByteWriter();
  out.text(`${isAscii ? 'aag' : 'aig'} ${counts.join(' ')}\n`);
  for (let i = 0; isAscii && i < inputCount; i++) out.decimal(inputLit(i), LF);
  for (let i = 0; i < latchCount; i++) {
    if (isAscii) out.decimal(latchLit(circuit, i), SPACE);
    out.decimal(circuit.next[i], circuit.reset[i] === 0 ? LF : SPACE);
    if (circuit.reset[i] !== 0) out.decimal(circuit.reset[i], LF);
  }
  const sizes = justice.map((lits) => lits.length);
  for (const list of [outputs, bad, constraints, sizes, ...justice, fairness]) out.lines(list);
  for (let v = firstGate; v < aig.size; v++) {
    const high = Math.max(aig.left[v], aig.right[v]);
    const low = Math.min(aig.left[v], aig.right[v]);
    if (isAscii) {
      out.decimal(2 * v, SPACE);
      out.decimal(high, SPACE);
      out.decimal(low, LF);
    } else {
      out.delta(2 * v - high);
      out.delta(high - low);
    }
  }
  for (const kind of SYMBOL_KINDS) {
    for (const [index, name] of circuit.symbols[kind]) {
      out.text(`${kind}${index} ${name.replace(/[\r\n]/g, ' ')}\n`);
    }
  }
  if (circuit.comments.length > 0) out.text(`c\n${circuit.comments.join('\n')}\n`);
  return out.written();
}

const LF = 10;
const SPACE = 32;
const ZERO = 48;

class ByteWriter {
  private bytes: Buffer = Buffer.alloc(1024);
  private length: number = 0;

  text(text: string): void {
    this.reserve(3 * text.length);
    this.length += this.bytes.write(text, this.length);
  }

  decimal(value: number, separator: number): void {
    this.reserve(11);
    let end = this.length + 1;
    for (let rest = value; rest >= 10; rest = (rest / 10) | 0) end++;
    for (let i = end - 1, rest = value; i >= this.length; i--, rest = (rest / 10) | 0) {
      this.bytes[i] = ZERO + (rest % 10);
    }
    this.bytes[end] = separator;
    this.length = end + 1;
  }

  lines(values: Lits): void {
    for (const value of values) this.decimal(value, LF);
  }

  /** Seven bits a byte, the lowest first. */
  delta(value: number): void {
    this.reserve(5);
    for (; value >= 128; value >>>= 7) this.bytes[this.length++] = (value & 127) | 128;
    this.bytes[this.length++] = value;
  }

  written(): Buffer {
    return this.bytes.subarray(0, this.length);
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    this.bytes = Buffer.concat([this.bytes], 2 * (this.length + count));
  }
}
