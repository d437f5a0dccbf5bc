import { IntList } from '../aig/int-list.js';

const LONGEST_CLAUSE: number = 20;
const MOST_CLAUSES: number = 40;
/** A clause count that no elimination can afford. */
const TOO_MANY: number = 1 << 20;

/** Rewrites one gate's definition without one of its fan-ins. Definitions are ranges of a pool. */
export class Resolver {
  /** The new clauses, each in a row of fixed width with the gate's literal first. */
  private readonly rows: Int32Array = new Int32Array((MOST_CLAUSES + 1) * 2 * LONGEST_CLAUSE);
  /** A row's length, or 0 once it is subsumed. */
  private readonly lengths: Int32Array = new Int32Array(MOST_CLAUSES + 1);
  /** A bit for each of a row's variables, modulo 32. */
  private readonly signatures: Int32Array = new Int32Array(MOST_CLAUSES + 1);
  private rowCount: number = 0;
  private readonly stamps: Int32Array;
  private stamp: number = 0;
  private readonly unchecked: IntList = new IntList();

  constructor(
    private readonly pool: IntList,
    variableCount: number,
  ) {
    this.stamps = new Int32Array(2 * variableCount);
  }

  /** Appends the reader's new definition to the pool, and returns its number of clauses. */
  substitute(
    fanin: number,
    start: number,
    end: number,
    readerStart: number,
    readerEnd: number,
    affordable: number,
  ): number {
    const { items } = this.pool;
    this.rowCount = 0;
    this.unchecked.length = 0;
    for (let at = readerStart; at < readerEnd; at += items[at] + 1) {
      let position = at + items[at];
      while (position > at && items[position] >> 1 !== fanin) position--;
      if (position === at) {
        if (!this.addRow(at, -1, fanin)) return TOO_MANY;
        continue;
      }
      for (let other = start; other < end; other += items[other] + 1) {
        if (items[other + 1] !== items[position] && !this.addRow(at, other, fanin)) return TOO_MANY;
      }
    }
    // Subsumption is the dear part, and seldom removes more than a third.
    if (this.rowCount > affordable + (affordable >> 1)) return TOO_MANY;
    while (this.unchecked.length > 0) this.subsumeAround(this.unchecked.pop());
    return this.write();
  }

  /** Adds a clause, or its resolvent with `other`. False if that passes a limit. */
  private addRow(clause: number, other: number, pivot: number): boolean {
    const { rows, stamps } = this;
    const { items } = this.pool;
    const row = this.rowCount * 2 * LONGEST_CLAUSE;
    const stamp = ++this.stamp;
    let length = 0;
    let signature = 0;
    for (let at = clause; at >= 0; at = at === clause ? other : -1) {
      for (let i = 1; i <= items[at]; i++) {
        const lit = items[at + i];
        if (lit >> 1 === pivot || stamps[lit] === stamp) continue;
        if (stamps[lit ^ 1] === stamp) return true;
        stamps[lit] = stamp;
        signature |= 1 << (lit >> 1);
        rows[row + length++] = lit;
      }
    }
    if (other >= 0) this.unchecked.push(this.rowCount);
    this.lengths[this.rowCount] = length;
    this.signatures[this.rowCount] = signature;
    return length <= LONGEST_CLAUSE && ++this.rowCount <= MOST_CLAUSES;
  }

  private subsumeAround(row: number): void {
    const { signatures, lengths } = this;
    for (let other = 0; other < this.rowCount && lengths[row] > 0; other++) {
      if (other === row || lengths[other] === 0) continue;
      if ((signatures[other] & ~signatures[row]) === 0) this.subsume(other, row);
      if (lengths[row] > 0 && lengths[other] > 0 && (signatures[row] & ~signatures[other]) === 0) {
        this.subsume(row, other);
      }
    }
  }

  /** Drops the long row if the short one subsumes it, or a literal if it does but for one sign. */
  private subsume(short: number, long: number): void {
    const { rows, lengths, stamps } = this;
    const shortRow = short * 2 * LONGEST_CLAUSE;
    const longRow = long * 2 * LONGEST_CLAUSE;
    if (lengths[short] > lengths[long] || rows[shortRow] !== rows[longRow]) return;
    const stamp = ++this.stamp;
    for (let i = 0; i < lengths[short]; i++) stamps[rows[shortRow + i]] = stamp;
    let shared = 0;
    let opposed = -1;
    let signature = 0;
    for (let i = longRow; i < longRow + lengths[long]; i++) {
      if (stamps[rows[i]] === stamp) shared++;
      if (stamps[rows[i] ^ 1] === stamp) opposed = i;
      else signature |= 1 << (rows[i] >> 1);
    }
    if (shared === lengths[short]) lengths[long] = 0;
    else if (shared === lengths[short] - 1 && opposed >= 0) {
      rows[opposed] = rows[longRow + --lengths[long]];
      this.signatures[long] = signature;
      this.unchecked.push(long);
    }
  }

  private write(): number {
    const { pool, rows, lengths } = this;
    let count = 0;
    for (let row = 0; row < this.rowCount; row++) {
      if (lengths[row] === 0) continue;
      count++;
      pool.push(lengths[row]);
      for (let i = 0; i < lengths[row]; i++) pool.push(rows[row * 2 * LONGEST_CLAUSE + i]);
    }
    return count;
  }
}
