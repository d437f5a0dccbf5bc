/** An integer hash: each bit of the result depends on every bit of `value`. */
export function scramble(value: number): number {
  let bits = Math.imul(value ^ (value >>> 16), 0x21f0aaad);
  bits = Math.imul(bits ^ (bits >>> 15), 0x735a2d97);
  return bits ^ (bits >>> 15);
}

/** A small seeded generator (a Weyl sequence through an integer hash), so that runs repeat. */
export class Random {
  constructor(private state: number) {}

  /** 32 random bits. */
  word(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    return scramble(this.state);
  }

  below(limit: number): number {
    return (this.word() >>> 0) % limit;
  }

  shuffle<T>(items: { length: number; [index: number]: T }): void {
    for (let i = items.length - 1; i > 0; i--) {
      const j = this.below(i + 1);
      const item = items[i];
      items[i] = items[j];
      items[j] = item;
    }
  }
}
