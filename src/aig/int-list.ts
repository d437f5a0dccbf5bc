import { withLength } from './aig.js';

/** A growing list of 32-bit integers that keeps its memory when it is cut short. */
export class IntList {
  items: Int32Array;
  length: number = 0;

  constructor(expectedLength: number = 0) {
    this.items = new Int32Array(Math.max(expectedLength, 64));
  }

  push(value: number): void {
    if (this.length === this.items.length) this.items = withLength(this.items, 2 * this.length);
    this.items[this.length++] = value;
  }

  /** Makes the list longer, and returns where the caller is to write the new items. */
  extend(count: number): number {
    const start = this.length;
    this.length += count;
    if (this.length > this.items.length) this.items = withLength(this.items, 2 * this.length);
    return start;
  }

  pop(): number {
    return this.items[--this.length];
  }

  toArray(): Int32Array {
    return this.items.slice(0, this.length);
  }
}
