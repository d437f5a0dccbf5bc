import { type Lit, NONE } from '../../aig/literal.js';
import type { Demands } from './demands.js';
import type { ProblemCone } from './problem-cone.js';
import type { Repair } from './repair.js';

/** A leaf that reaches more nodes is left alone. */
const MOST_READERS: number = 64;
/** How many nodes below a weakened clause are searched for leaves. */
const MOST_SEARCHED: number = 16;
const FREE: number = -2;

/**
 * Makes a repair work at more points. A clause that the flips have weakened needs its other literals.
 * The repair can see to one itself, by overwriting a quantified leaf with the value that it has at this
 * point, but that may weaken other clauses. It does so if the chance that the repair works goes up,
 * estimated as though all signals were independent. This is a heuristic: any choice is sound.
 */
export class Widener {
  /** By literal: the chance that it is true after the repair. Between calls, with no repair. */
  private readonly chances: Float32Array;
  /** By node: its literal that must be true, or FREE, or NONE. */
  private readonly duties: Int32Array;
  /** For a leaf: itself and the nodes that it reaches, in order. Empty if those are too many. */
  private readonly readers: Map<number, number[]> = new Map();

  constructor(
    private readonly cone: ProblemCone,
    private readonly repair: Repair,
    demands: Demands,
  ) {
    this.chances = new Float32Array(2 * cone.size);
    this.duties = new Int32Array(cone.size).fill(NONE);
    for (const lit of demands.clauses.concat(demands.goal)) this.duties[lit >> 1] = lit;
    for (const lit of demands.free) this.duties[lit >> 1] = FREE;
    for (let node = 1; node < cone.size; node++) this.estimate(node, false);
  }

  /** Adds to the nodes that the repair reaches. */
  widen(): void {
    const { chances, duties } = this;
    const { reached } = this.repair;
    const touched: number[] = [];
    for (
      let node = reached.indexOf(1);
      node > 0 && node < this.cone.size;
      node = reached.indexOf(1, node + 1)
    ) {
      touched.push(node);
      this.estimate(node, true);
    }
    for (const node of touched) {
      const duty = duties[node];
      if (duty >= 0 && chances[duty] < 1) this.tryLeavesBelow(duty, touched);
    }
    for (const node of Int32Array.from(touched).sort()) this.estimate(node, false);
  }

  private tryLeavesBelow(duty: Lit, touched: number[]): void {
    const { left, right } = this.cone;
    const { reached, values } = this.repair;
    const below = [duty];
    for (let i = 0; i < below.length && i < MOST_SEARCHED && this.chances[duty] < 1; i++) {
      const lit = below[i];
      const node = lit >> 1;
      if (values[node] === (lit & 1)) continue;
      if (left[node] !== NONE) below.push(left[node] ^ (lit & 1), right[node] ^ (lit & 1));
      else if (!reached[node] && this.duties[node] === NONE) this.tryToOverwrite(node, touched);
    }
  }

  private tryToOverwrite(leaf: number, touched: number[]): void {
    const { reached } = this.repair;
    const readers = this.readersOf(leaf);
    let before = 1;
    let after = 1;
    for (const node of readers) {
      if (reached[node]) before *= this.chanceOfDuty(node);
      this.estimate(node, true);
      after *= this.chanceOfDuty(node);
    }
    for (const node of readers) {
      if (after <= before) this.estimate(node, reached[node] === 1);
      else if (!reached[node]) {
        reached[node] = 1;
        touched.push(node);
      }
    }
  }

  private chanceOfDuty(node: number): number {
    const duty = this.duties[node];
    return duty === NONE ? 1 : duty === FREE ? 0.5 : this.chances[duty];
  }

  private estimate(node: number, isOverwritten: boolean): void {
    const { chances } = this;
    const a = this.cone.left[node];
    const ofLeaf = isOverwritten ? this.repair.values[node] : 0.5;
    const chance = a === NONE ? ofLeaf : chances[a] * chances[this.cone.right[node]];
    chances[2 * node] = chance;
    chances[2 * node + 1] = 1 - chance;
  }

  private readersOf(leaf: number): number[] {
    let readers = this.readers.get(leaf);
    if (readers) return readers;
    const { size, left, right } = this.cone;
    const reads = new Uint8Array(size);
    reads[leaf] = 1;
    readers = [leaf];
    for (let node = leaf + 1; node < size && readers.length <= MOST_READERS; node++) {
      if (left[node] === NONE || !(reads[left[node] >> 1] | reads[right[node] >> 1])) continue;
      reads[node] = 1;
      readers.push(node);
    }
    if (readers.length > MOST_READERS) readers = [];
    this.readers.set(leaf, readers);
    return readers;
  }
}
