import { FALSE, type Lit, type Lits, NONE, not, TRUE, type Variable } from './literal.js';

/**
 * An and-inverter graph as plain data, so that it can cross threads. A gate's fan-ins are smaller
 * variables than the gate. Leaves and the constant have the fan-in NONE.
 */
export interface Aig {
  /** The number of variables, the constant included. The arrays may be longer. */
  readonly size: number;
  readonly left: Int32Array;
  readonly right: Int32Array;
}

export const isGate = (aig: Aig, variable: Variable): boolean => aig.left[variable] !== NONE;

/** Moves a finished graph to shared memory, so that it crosses threads without being copied. */
export function shareGraph(aig: Aig): void {
  const { size, left, right } = aig;
  if (left.buffer instanceof SharedArrayBuffer) return;
  const words = new Int32Array(new SharedArrayBuffer(8 * size));
  words.set(left.subarray(0, size));
  words.set(right.subarray(0, size), size);
  Object.assign(aig, { left: words.subarray(0, size), right: words.subarray(size) });
}

/** Grows a graph, folding constants and sharing equal gates. */
export class AigBuilder implements Aig {
  size: number = 1;
  left: Int32Array;
  right: Int32Array;
  /** By variable: the first gate whose larger fan-in it is, or 0. Unlike a hash table, it is read in order. */
  private firstReaders: Int32Array;
  /** Open addressing over the other gates; 0 is a free slot. At most half full. */
  private table: Int32Array;
  private tableCount: number = 0;

  constructor(expectedSize: number = 64) {
    const capacity = 2 ** Math.ceil(Math.log2(Math.max(expectedSize, 16)));
    this.left = new Int32Array(capacity);
    this.right = new Int32Array(capacity);
    this.firstReaders = new Int32Array(capacity);
    this.table = new Int32Array(capacity);
    this.left[0] = this.right[0] = NONE;
  }

  /** A builder that starts as a copy of `aig`. It shares new gates with new ones only. */
  static extending(aig: Aig): AigBuilder {
    const builder = new AigBuilder(aig.size + 1);
    builder.left.set(aig.left.subarray(0, aig.size));
    builder.right.set(aig.right.subarray(0, aig.size));
    builder.size = aig.size;
    return builder;
  }

  addLeaf(): Lit {
    return this.addVerbatim(NONE, NONE);
  }

  /** Always takes the next variable, so that a copy of a graph can keep its numbers. */
  addVerbatim(left: Lit, right: Lit): Lit {
    if (this.size === this.left.length) this.grow();
    return this.append(left, right) << 1;
  }

  and(a: Lit, b: Lit): Lit {
    const low = a < b ? a : b;
    const high = a < b ? b : a;
    if (low === FALSE || low === not(high)) return FALSE;
    if (low === TRUE || low === high) return high;
    if (this.size === this.left.length) this.grow();
    const first = this.firstReaders[high >> 1];
    if (first === 0) return (this.firstReaders[high >> 1] = this.append(high, low)) << 1;
    if (this.left[first] === high && this.right[first] === low) return first << 1;
    const slot = this.slotOf(high, low);
    if (this.table[slot] !== 0) return this.table[slot] << 1;
    const gate = (this.table[slot] = this.append(high, low));
    if (2 * ++this.tableCount > this.table.length) this.growTable();
    return gate << 1;
  }

  or(a: Lit, b: Lit): Lit {
    return not(this.and(not(a), not(b)));
  }

  implies(a: Lit, b: Lit): Lit {
    return this.or(not(a), b);
  }

  mux(select: Lit, whenTrue: Lit, whenFalse: Lit): Lit {
    if (whenTrue === whenFalse) return whenTrue;
    return this.or(this.and(select, whenTrue), this.and(not(select), whenFalse));
  }

  xor(a: Lit, b: Lit): Lit {
    return this.mux(a, not(b), b);
  }

  same(a: Lit, b: Lit): Lit {
    return not(this.xor(a, b));
  }

  all(lits: Lits): Lit {
    let result = TRUE;
    for (const lit of lits) result = this.and(result, lit);
    return result;
  }

  any(lits: Lits): Lit {
    let result = FALSE;
    for (const lit of lits) result = this.or(result, lit);
    return result;
  }

  /** A copy of the graph as it stands, without the hash table. */
  snapshot(): Aig {
    const { size } = this;
    return { size, left: this.left.slice(0, size), right: this.right.slice(0, size) };
  }

  private append(left: Lit, right: Lit): Variable {
    this.left[this.size] = left;
    this.right[this.size] = right;
    return this.size++;
  }

  private slotOf(left: Lit, right: Lit): number {
    const { table } = this;
    const mask = table.length - 1;
    const hash = Math.imul(left, 0x9e3779b1) + Math.imul(right, 0x85ebca6b);
    let slot = (hash ^ (hash >>> 15)) & mask;
    for (let gate = table[slot]; gate !== 0; gate = table[slot]) {
      if (this.left[gate] === left && this.right[gate] === right) break;
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private grow(): void {
    this.left = withLength(this.left, 2 * this.size);
    this.right = withLength(this.right, 2 * this.size);
    this.firstReaders = withLength(this.firstReaders, 2 * this.size);
  }

  private growTable(): void {
    const old = this.table;
    this.table = new Int32Array(2 * old.length);
    for (let slot = 0; slot < old.length; slot++) {
      const gate = old[slot];
      if (gate !== 0) this.table[this.slotOf(this.left[gate], this.right[gate])] = gate;
    }
  }
}

/** A longer copy of `array`, padded with `fill`. */
export function withLength(array: Int32Array, length: number, fill: number = 0): Int32Array {
  const longer = new Int32Array(length);
  longer.set(array);
  return fill === 0 ? longer : longer.fill(fill, array.length);
}
