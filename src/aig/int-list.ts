import { withLength } from './aig.js';

/** A growing list of 32-bit integers that keeps its memory when it is cut short. */
export class IntList {
  items: Int32Array = new Int32Array(64);
  length: number = 0;

  push(value: number): void {
    if (this.length === this.items.length) this.items = withLength(this.items, 2 * this.length);
    this.items[this.length++] = value;
  }

  pop(): number {
    return this.items[--this.length];
  }

  toArray(): Int32Array {
    return this.items.slice(0, this.length);
  }
}
