// Bounded variable elimination (Een and Biere, 2005) that keeps every gate's definition: a gate is
// resolved only into the gates that read it, so the result is a circuit again and cones stay known.
// Inputs and latches are untouched, so traces and invariants need no way back.
import { withLength } from '../aig/aig.js';
import { IntList } from '../aig/int-list.js';
import { imageOf, type Lits, literalOf, NONE } from '../aig/literal.js';
import type { Checkpoint } from '../sat/solver.js';
import {
  composeImages,
  encodedLit,
  encodeGates,
  type GateCnf,
  stepRoots,
} from '../system/gate-cnf.js';
import type { TransitionSystem } from '../system/transition-system.js';
import { Resolver } from './resolver.js';

/** Gates with few readers go first: they are the cheapest, and they make room for the others. */
const READERS_BY_ROUND: readonly number[] = [1, 3, 8];

class Eliminator {
  /** All definitions, old and new. A gate's lies from its start up to its end. */
  private readonly pool: IntList = new IntList();
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  private readonly clauseCounts: Int32Array;
  /** The length of the pool at the last try to eliminate each gate. */
  private readonly triedAt: Int32Array;
  private readonly isRoot: Uint8Array;
  private readonly resolver: Resolver;
  /** The gates that read each variable, as linked lists of pairs: a reader and the next pair. */
  private readonly firstReader: Int32Array;
  private readonly readerCounts: Int32Array;
  private readonly readers: IntList = new IntList();
  /** Start, end and clause count of each reader's definition, should the elimination go ahead. */
  private readonly proposals: IntList = new IntList();

  constructor(
    private readonly cnf: GateCnf,
    roots: Lits,
  ) {
    const { size, starts, clauses } = cnf;
    this.pool.items = withLength(clauses, 4 * clauses.length + 64);
    this.pool.length = clauses.length;
    this.starts = starts.slice(0, size);
    this.ends = starts.slice(1, size + 1);
    this.clauseCounts = new Int32Array(size);
    for (let v = cnf.firstGate; v < size; v++) {
      for (let at = starts[v]; at < starts[v + 1]; at += clauses[at] + 1) this.clauseCounts[v]++;
    }
    this.triedAt = new Int32Array(size);
    this.isRoot = new Uint8Array(size);
    for (const root of roots) this.isRoot[encodedLit(cnf, root) >> 1] = 1;
    this.resolver = new Resolver(this.pool, size);
    this.firstReader = new Int32Array(size);
    this.readerCounts = new Int32Array(size);
  }

  /** In rising order, so that a gate's readers are still the ones that were listed. */
  round(mostReaders: number, checkpoint: Checkpoint): void {
    this.listReaders();
    for (let v = this.cnf.firstGate; v < this.cnf.size; v++) {
      if ((v & 1023) === 0) checkpoint();
      const count = this.readerCounts[v];
      if (count > 0 && count <= mostReaders && !this.isRoot[v] && this.hasChanged(v))
        this.tryToEliminate(v);
    }
  }

  result(): GateCnf {
    const { firstGate } = this.cnf;
    const { items } = this.pool;
    this.listReaders();
    const image = new Int32Array(this.cnf.size).fill(NONE);
    const starts = new Int32Array(this.cnf.size + 1);
    const clauses = new IntList();
    let size = 0;
    for (let v = 0; v < this.cnf.size; v++) {
      if (v >= firstGate && !this.isUsed(v)) continue;
      image[v] = literalOf(size);
      for (let at = this.starts[v]; at < this.ends[v]; at += items[at] + 1) {
        clauses.push(items[at]);
        for (let i = 1; i <= items[at]; i++) clauses.push(imageOf(image, items[at + i]));
      }
      starts[++size] = clauses.length;
    }
    const composed = composeImages(this.cnf.image, image);
    return { size, firstGate, starts, clauses: clauses.toArray(), image: composed };
  }

  private isUsed(v: number): boolean {
    return this.isRoot[v] === 1 || this.readerCounts[v] > 0;
  }

  private listReaders(): void {
    const { firstReader, readerCounts, readers } = this;
    const { items } = this.pool;
    firstReader.fill(NONE);
    readerCounts.fill(0);
    readers.length = 0;
    for (let v = this.cnf.size - 1; v >= this.cnf.firstGate; v--) {
      if (!this.isUsed(v)) continue;
      for (let at = this.starts[v]; at < this.ends[v]; at += items[at] + 1) {
        for (let i = 2; i <= items[at]; i++) {
          const fanin = items[at + i] >> 1;
          if (readerCounts[fanin] > 0 && readers.items[firstReader[fanin]] === v) continue;
          readers.push(v);
          readers.push(firstReader[fanin]);
          firstReader[fanin] = readers.length - 2;
          readerCounts[fanin]++;
        }
      }
    }
  }

  /** Definitions only ever move to the pool's end, so their places tell their age. */
  private hasChanged(v: number): boolean {
    const readers = this.readers.items;
    let latest = this.ends[v];
    for (let at = this.firstReader[v]; at !== NONE; at = readers[at + 1]) {
      latest = Math.max(latest, this.ends[readers[at]]);
    }
    return latest > this.triedAt[v];
  }

  /** Goes ahead only if the number of clauses does not grow. */
  private tryToEliminate(v: number): void {
    const { pool, starts, ends, clauseCounts, proposals } = this;
    const readers = this.readers.items;
    const poolLength = (this.triedAt[v] = pool.length);
    let spare = clauseCounts[v];
    proposals.length = 0;
    for (let at = this.firstReader[v]; at !== NONE && spare >= 0; at = readers[at + 1]) {
      const reader = readers[at];
      proposals.push(pool.length);
      const count = this.resolver.substitute(
        v,
        starts[v],
        ends[v],
        starts[reader],
        ends[reader],
        clauseCounts[reader] + spare,
      );
      proposals.push(pool.length);
      proposals.push(count);
      spare -= count - clauseCounts[reader];
    }
    if (spare < 0) {
      pool.length = poolLength;
      return;
    }
    for (let at = this.firstReader[v], i = 0; at !== NONE; at = readers[at + 1]) {
      starts[readers[at]] = proposals.items[i++];
      ends[readers[at]] = proposals.items[i++];
      clauseCounts[readers[at]] = proposals.items[i++];
    }
  }
}

/** The same functions for the roots, literals of the graph that `cnf` encodes, with fewer gates. */
function eliminateVariables(cnf: GateCnf, roots: Lits, checkpoint: Checkpoint): GateCnf {
  const eliminator = new Eliminator(cnf, roots);
  for (const mostReaders of READERS_BY_ROUND) eliminator.round(mostReaders, checkpoint);
  return eliminator.result();
}

/** The most compact clauses that we have for one step of a system. */
export function encodeCompactly(
  system: TransitionSystem,
  checkpoint: Checkpoint,
  roots: Lits = stepRoots(system),
): GateCnf {
  return eliminateVariables(encodeGates(system.aig, roots), roots, checkpoint);
}
