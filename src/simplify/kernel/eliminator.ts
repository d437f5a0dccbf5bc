import { Slice, Vector } from '../../sat/kernel/memory';
import { checkpoint } from './host';
import { Resolver } from './resolver';

const NONE: i32 = -1;
/** In words. With more definitions than this, elimination stops: two pools must fit in 4 GiB. */
const MOST_IN_USE: i32 = 60_000_000;
/** Room in a pool for the clauses of one elimination. */
const SLACK: i32 = 1 << 16;

/** Resolves gates into the gates that read them. */
@unmanaged
export class Eliminator {
  /** All definitions, old and new. A gate's lies from its start up to its end. */
  private pool: Vector;
  private sparePool: Vector = new Vector();
  /** The pool's length after it was last rid of old definitions. */
  private inUse: i32 = 0;
  private starts: Slice<i32>;
  private ends: Slice<i32>;
  private clauseCounts: Slice<i32>;
  /** One more than the number of eliminations so far. */
  private now: i32 = 1;
  /** By gate: when it was last tried, and when its definition last changed. 0 is never. */
  private triedAt: Slice<i32>;
  private changedAt: Slice<i32>;
  private isRoot: Slice<u8>;
  private resolver: Resolver;
  /** The gates that read each gate, as linked lists of pairs: a reader and the next pair. */
  private firstReader: Slice<i32>;
  private readerCounts: Slice<i32>;
  private readers: Vector = new Vector();
  /** Start, end and clause count of each reader's definition, should the elimination go ahead. */
  private proposals: Vector = new Vector();

  constructor(
    private size: i32,
    private firstGate: i32,
    starts: Slice<i32>,
  ) {
    this.starts = Slice.zeros<i32>(size);
    this.ends = Slice.zeros<i32>(size);
    this.clauseCounts = Slice.zeros<i32>(size);
    this.triedAt = Slice.zeros<i32>(size);
    this.changedAt = Slice.zeros<i32>(size);
    this.isRoot = Slice.zeros<u8>(size);
    this.firstReader = Slice.zeros<i32>(size);
    this.readerCounts = Slice.zeros<i32>(size);
    const pool: Vector = new Vector();
    this.pool = pool;
    this.resolver = new Resolver(pool, size);
    for (let v: i32 = 0; v < size; v++) {
      this.starts[v] = starts[v];
      this.ends[v] = starts[v + 1];
    }
  }

  keep(root: i32): void {
    this.isRoot[root] = 1;
  }

  /** The clauses begin at `first`. */
  load(input: Slice<i32>, first: i32): void {
    const pool: Vector = this.pool;
    const length: i32 = this.ends[this.size - 1];
    this.inUse = length;
    pool.reserve(2 * length + SLACK);
    pool.append(input, first, length);
    for (let v: i32 = this.firstGate; v < this.size; v++) {
      let count: i32 = 0;
      for (let at: i32 = this.starts[v]; at < this.ends[v]; at += pool[at] + 1) count++;
      this.clauseCounts[v] = count;
    }
  }

  /** In rising order, so that a gate's readers are still the ones that were listed. */
  round(mostReaders: i32): void {
    this.listReaders();
    for (let v: i32 = this.firstGate; v < this.size; v++) {
      if ((v & 1023) == 0) checkpoint();
      if (this.pool.length > 2 * this.inUse) this.compact();
      if (this.inUse > MOST_IN_USE) return;
      const count: i32 = this.readerCounts[v];
      if (count > 0 && count <= mostReaders && !this.isRoot[v] && this.hasChanged(v))
        this.tryToEliminate(v);
    }
  }

  /** See `eliminate`. */
  result(): Vector {
    const size: i32 = this.size;
    const items: Slice<i32> = this.pool.items;
    this.listReaders();
    const result: Vector = new Vector();
    const firstClause: i32 = 2 * size + 2;
    result.reserve(firstClause);
    result.length = firstClause;
    result[1 + size] = 0;
    let newSize: i32 = 0;
    for (let v: i32 = 0; v < size; v++) {
      const stays: bool = v < this.firstGate || this.isUsed(v);
      result[1 + v] = stays ? newSize << 1 : NONE;
      if (!stays) continue;
      for (let at: i32 = this.starts[v]; at < this.ends[v]; at += items[at] + 1) {
        result.push(items[at]);
        for (let i: i32 = 1; i <= items[at]; i++) {
          const lit: i32 = items[at + i];
          result.push(result[1 + (lit >> 1)] | (lit & 1));
        }
      }
      result[1 + size + ++newSize] = result.length - firstClause;
    }
    result[0] = newSize;
    return result;
  }

  private isUsed(v: i32): bool {
    return this.isRoot[v] == 1 || this.readerCounts[v] > 0;
  }

  private listReaders(): void {
    const firstReader: Slice<i32> = this.firstReader;
    const readerCounts: Slice<i32> = this.readerCounts;
    const readers: Vector = this.readers;
    const items: Slice<i32> = this.pool.items;
    memory.fill(changetype<usize>(firstReader), <u8>NONE, (<usize>this.size) << 2);
    memory.fill(changetype<usize>(readerCounts), 0, (<usize>this.size) << 2);
    const firstGate: i32 = this.firstGate;
    readers.length = 0;
    for (let v: i32 = this.size - 1; v >= firstGate; v--) {
      if (!this.isUsed(v)) continue;
      for (let at: i32 = this.starts[v]; at < this.ends[v]; at += items[at] + 1) {
        for (let i: i32 = 2; i <= items[at]; i++) {
          const fanin: i32 = items[at + i] >> 1;
          if (fanin < firstGate) continue;
          if (readerCounts[fanin] > 0 && readers.items[firstReader[fanin]] == v) continue;
          readers.push(v);
          readers.push(firstReader[fanin]);
          firstReader[fanin] = readers.length - 2;
          readerCounts[fanin] = readerCounts[fanin] + 1;
        }
      }
    }
  }

  /** Moves the definitions that are in use to the other pool. */
  private compact(): void {
    const from: Vector = this.pool;
    const to: Vector = this.sparePool;
    to.length = 0;
    to.reserve(2 * this.inUse + SLACK);
    for (let v: i32 = this.firstGate; v < this.size; v++) {
      const start: i32 = to.length;
      to.append(from.items, this.starts[v], this.ends[v] - this.starts[v]);
      this.starts[v] = start;
      this.ends[v] = to.length;
    }
    this.resolver.pool = this.pool = to;
    this.sparePool = from;
    this.inUse = to.length;
  }

  private hasChanged(v: i32): bool {
    const readers: Slice<i32> = this.readers.items;
    let latest: i32 = this.changedAt[v];
    for (let at: i32 = this.firstReader[v]; at != NONE; at = readers[at + 1]) {
      latest = max(latest, this.changedAt[readers[at]]);
    }
    return latest >= this.triedAt[v];
  }

  /** Goes ahead only if the number of clauses does not grow. */
  private tryToEliminate(v: i32): void {
    const pool: Vector = this.pool;
    const starts: Slice<i32> = this.starts;
    const ends: Slice<i32> = this.ends;
    const clauseCounts: Slice<i32> = this.clauseCounts;
    const proposals: Vector = this.proposals;
    const readers: Slice<i32> = this.readers.items;
    const poolLength: i32 = pool.length;
    this.triedAt[v] = this.now;
    let spare: i32 = clauseCounts[v];
    proposals.length = 0;
    for (let at: i32 = this.firstReader[v]; at != NONE && spare >= 0; at = readers[at + 1]) {
      const reader: i32 = readers[at];
      proposals.push(pool.length);
      const count: i32 = this.resolver.substitute(
        v,
        starts[v],
        ends[v],
        reader,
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
    for (let at: i32 = this.firstReader[v], i: i32 = 0; at != NONE; at = readers[at + 1]) {
      starts[readers[at]] = proposals.items[i++];
      ends[readers[at]] = proposals.items[i++];
      clauseCounts[readers[at]] = proposals.items[i++];
      this.changedAt[readers[at]] = this.now;
    }
    ends[v] = starts[v];
    this.now++;
  }
}
