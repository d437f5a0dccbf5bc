import { imageOf, type Lit } from '../aig/literal.js';
import type { Header } from './header.js';
import { topologicalOrder } from './order.js';
import type { Scanner } from './scanner.js';
import type { Sections } from './sections.js';

/**
 * An ASCII file may number freely and use a gate before its line. This checks its definitions and
 * gives it, in place, the numbering of a binary file. `defined` then holds the old numbers.
 */
export function renumber(sections: Sections, header: Header, scanner: Scanner): void {
  const { left, right, defined, next, reset } = sections;
  const size = left.length;
  const firstGate = size - header.gates;
  const { outputs, bad, constraints, justice, fairness } = sections;
  const lists = [outputs, bad, constraints, ...justice, fairness];
  const listLines = lists.reduce((sum, list) => sum + list.length, justice.length);
  const recordOf = (position: number): number => position + (position < firstGate ? 0 : listLines);

  const positions = new Int32Array(header.maxVariable + 1);
  for (let position = 1; position < size; position++) {
    if (positions[defined[position]] !== 0) {
      const cause = `literal ${2 * defined[position]} is defined twice`;
      throw scanner.errorInRecord(recordOf(position), cause);
    }
    positions[defined[position]] = position;
  }
  const resolve = (lit: Lit, record: number): Lit => {
    if (lit < 2 || positions[lit >> 1] !== 0) return 2 * positions[lit >> 1] + (lit & 1);
    throw scanner.errorInRecord(record, `literal ${lit} is not an input, a latch or a gate`);
  };

  let record = 1 + header.inputs;
  for (let i = 0; i < next.length; i++, record++) {
    next[i] = resolve(next[i], record);
    reset[i] = resolve(reset[i], record);
  }
  for (const list of lists) {
    if (list === justice[0]) record += justice.length;
    for (let i = 0; i < list.length; i++) list[i] = resolve(list[i], record++);
  }
  let isOrdered = true;
  for (let v = firstGate; v < size; v++, record++) {
    const a = resolve(left[v], record);
    const b = resolve(right[v], record);
    left[v] = Math.max(a, b);
    right[v] = Math.min(a, b);
    if (left[v] >= 2 * v) isOrdered = false;
  }
  if (isOrdered) return;

  const order = topologicalOrder({ size, left, right }, ([gate]) =>
    scanner.errorInRecord(recordOf(gate), `gate ${2 * defined[gate]} is on a cycle of gates`),
  );
  reorder(sections, firstGate, order, [next, reset, ...lists]);
}

function reorder(
  { left, right, defined }: Sections,
  firstGate: number,
  order: Int32Array,
  lists: readonly Int32Array[],
): void {
  const image = new Int32Array(order.length);
  for (let v = 0; v < order.length; v++) image[order[v]] = 2 * v;
  const [oldLeft, oldRight, oldDefined] = [left.slice(), right.slice(), defined.slice()];
  for (let v = firstGate; v < order.length; v++) {
    const a = imageOf(image, oldLeft[order[v]]);
    const b = imageOf(image, oldRight[order[v]]);
    left[v] = Math.max(a, b);
    right[v] = Math.min(a, b);
    defined[v] = oldDefined[order[v]];
  }
  for (const list of lists) list.forEach((lit, i) => (list[i] = imageOf(image, lit)));
}
