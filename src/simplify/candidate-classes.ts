import { type Lit, literalOf } from '../aig/literal.js';
import { scramble } from '../aig/random.js';
import { wordOf } from '../aig/simulate.js';
import type { Representatives } from './reduction.js';

/** Signals that no pattern so far has told apart, each class led by its smallest variable. */
export class CandidateClasses {
  readonly representatives: Representatives;
  /** The variables that have another as their representative, in rising order. */
  private readonly members: Int32Array;
  private memberCount: number;
  /** Open addressing over the classes that one refinement splits off. */
  private readonly leaders: Int32Array;
  private readonly formerRepresentatives: Int32Array;
  private readonly usedSlots: number[] = [];

  /** The variables below `end` start as constants, with their values in the first pattern. */
  constructor(words: Int32Array, end: number) {
    this.representatives = words.map((word, v) => (v < end ? word & 1 : literalOf(v)));
    this.members = new Int32Array(end - 1).map((_, i) => i + 1);
    this.memberCount = end - 1;
    this.leaders = new Int32Array(2 ** Math.ceil(Math.log2(2 * end)));
    this.formerRepresentatives = new Int32Array(end);
    this.refine(words);
  }

  get size(): number {
    return this.memberCount;
  }

  /** Splits the classes by 32 patterns. Did any split? */
  refine(words: Int32Array): boolean {
    const { members, representatives, usedSlots } = this;
    let kept = 0;
    for (let i = 0; i < this.memberCount; i++) {
      const v = members[i];
      const difference = words[v] ^ wordOf(words, representatives[v]);
      if (difference !== 0) representatives[v] = this.newRepresentative(v, words, difference);
      if (representatives[v] !== literalOf(v)) members[kept++] = v;
    }
    this.memberCount = kept;
    const changed = usedSlots.length > 0;
    for (const slot of usedSlots) this.leaders[slot] = 0;
    usedSlots.length = 0;
    return changed;
  }

  /** Gives up on a variable, for want of a pattern or a proof. */
  separate(v: number): void {
    this.representatives[v] = literalOf(v);
  }

  private newRepresentative(v: number, words: Int32Array, difference: number): Lit {
    const { leaders, formerRepresentatives } = this;
    const former = this.representatives[v];
    const mask = leaders.length - 1;
    let slot = scramble(difference + scramble(former >> 1)) & mask;
    for (let leader = leaders[slot]; leader !== 0; leader = leaders[slot]) {
      const sign = formerRepresentatives[leader] ^ former;
      if (sign < 2 && (words[leader] ^ -sign) === words[v]) return literalOf(leader) ^ sign;
      slot = (slot + 1) & mask;
    }
    leaders[slot] = v;
    formerRepresentatives[v] = former;
    this.usedSlots.push(slot);
    return literalOf(v);
  }
}
