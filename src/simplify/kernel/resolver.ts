import { Slice, Vector } from '../../sat/kernel/memory';

const LONGEST_CLAUSE: u64 = 20;
const MOST_CLAUSES: i32 = 40;
const MOST_VARIABLES: i32 = 32;
/** A clause count that no elimination can afford. */
const TOO_MANY: i32 = 1 << 20;

// A clause is a word, with two bits for each variable: its positive literal and its negative.
const POSITIVES: u64 = u64.MAX_VALUE / 3;
const READER: u64 = 0b11;
const PIVOT: u64 = 0b1100;

function negated(lits: u64): u64 {
  return ((lits & POSITIVES) << 1) | ((lits >> 1) & POSITIVES);
}

/** Rewrites one gate's definition without one of its fan-ins. Definitions are ranges of a pool. */
@unmanaged
export class Resolver {
  /** The new clauses. One that is subsumed becomes 0. */
  private rows: Slice<u64> = Slice.zeros<u64>(MOST_CLAUSES + 1);
  private rowCount: i32 = 0;
  /** A bit for each row that has yet to be compared with the others. */
  private unchecked: u64 = 0;
  private faninClauses: Slice<u64> = Slice.zeros<u64>(MOST_CLAUSES);
  /** The variables that have bits, and by variable its place among them. Other places are stale. */
  private variables: Slice<i32> = Slice.zeros<i32>(MOST_VARIABLES);
  private variableCount: i32 = 0;
  private places: Slice<u8>;

  constructor(
    public pool: Vector,
    size: i32,
  ) {
    this.places = Slice.zeros<u8>(size);
  }

  /** Appends the reader's new definition to the pool, and returns its number of clauses. */
  substitute(
    fanin: i32,
    start: i32,
    end: i32,
    reader: i32,
    readerStart: i32,
    readerEnd: i32,
    affordable: i32,
  ): i32 {
    const items: Slice<i32> = this.pool.items;
    const faninClauses: Slice<u64> = this.faninClauses;
    this.rowCount = this.variableCount = 0;
    this.unchecked = 0;
    this.bitOf(reader << 1);
    this.bitOf(fanin << 1);
    let count: i32 = 0;
    for (let at: i32 = start; at < end; at += items[at] + 1) faninClauses[count++] = this.read(at);
    // Subsumption seldom removes more than a third.
    const mostRows: i32 = min(affordable + (affordable >> 1), MOST_CLAUSES);
    for (let at: i32 = readerStart; at < readerEnd; at += items[at] + 1) {
      const clause: u64 = this.read(at);
      const opposite: u64 = negated(clause & PIVOT);
      if (opposite == 0) this.rows[this.rowCount++] = clause;
      for (let i: i32 = 0; i < count && opposite != 0 && this.rowCount <= mostRows; i++) {
        if (!(faninClauses[i] & opposite)) continue;
        const resolvent: u64 = (clause | faninClauses[i]) & ~PIVOT;
        if (resolvent & (resolvent >> 1) & POSITIVES) continue;
        if (popcnt(resolvent) > LONGEST_CLAUSE) return TOO_MANY;
        this.unchecked |= (<u64>1) << this.rowCount;
        this.rows[this.rowCount++] = resolvent;
      }
      if (this.rowCount > mostRows || this.variableCount > MOST_VARIABLES) return TOO_MANY;
    }
    while (this.unchecked != 0) {
      const row: i32 = 63 - <i32>clz(this.unchecked);
      this.unchecked ^= (<u64>1) << row;
      this.subsumeAround(row);
    }
    return this.write();
  }

  /** Of no use once there are too many variables. */
  @inline
  private bitOf(lit: i32): u64 {
    let place: i32 = this.places[lit >> 1];
    if (place >= this.variableCount || this.variables[place] != lit >> 1) {
      place = this.variableCount++ & (MOST_VARIABLES - 1);
      this.places[lit >> 1] = <u8>place;
      this.variables[place] = lit >> 1;
    }
    return (<u64>1) << (2 * place + (lit & 1));
  }

  private read(at: i32): u64 {
    const items: Slice<i32> = this.pool.items;
    let clause: u64 = 0;
    for (let i: i32 = at + 1, last: i32 = at + items[at]; i <= last; i++)
      clause |= this.bitOf(items[i]);
    return clause;
  }

  private subsumeAround(row: i32): void {
    const rows: Slice<u64> = this.rows;
    for (let other: i32 = 0; other < this.rowCount && rows[row] != 0; other++) {
      if (other == row || !(rows[other] & rows[row] & READER)) continue;
      this.subsume(other, row);
      if (rows[row] != 0) this.subsume(row, other);
    }
  }

  /** Drops the long row if the short one subsumes it, or a literal if it does but for one sign. */
  @inline
  private subsume(short: i32, long: i32): void {
    const rows: Slice<u64> = this.rows;
    const extra: u64 = rows[short] & ~rows[long];
    if (extra & (extra - 1)) return;
    if (extra == 0) rows[long] = 0;
    else if (rows[long] & negated(extra)) {
      rows[long] = rows[long] ^ negated(extra);
      this.unchecked |= (<u64>1) << long;
    }
  }

  /** The reader has the lowest bits, so its literal comes first. */
  private write(): i32 {
    const pool: Vector = this.pool;
    pool.reserve(pool.length + this.rowCount * (<i32>LONGEST_CLAUSE + 1));
    const items: Slice<i32> = pool.items;
    const variables: Slice<i32> = this.variables;
    let at: i32 = pool.length;
    let count: i32 = 0;
    for (let row: i32 = 0; row < this.rowCount; row++) {
      let lits: u64 = this.rows[row];
      if (lits == 0) continue;
      count++;
      items[at++] = <i32>popcnt(lits);
      for (; lits != 0; lits &= lits - 1) {
        const bit: i32 = <i32>ctz(lits);
        items[at++] = (variables[bit >> 1] << 1) | (bit & 1);
      }
    }
    pool.length = at;
    return count;
  }
}
