import { enlargeBlock, releaseBlock, SMALLEST_BLOCK } from './blocks';

export const LEARNED: i32 = 1;
/** The clause holds the activation literal, and goes when the query ends. */
export const TEMPORARY: i32 = 2;
export const GARBAGE: i32 = 4;
/** The clause took part in a conflict since the last reduction. */
export const USED: i32 = 8;
/** The clause is among those that define its largest variable. */
export const DEFINING: i32 = 16;

export const HEADER_BYTES: i32 = LOGS_PROOFS ? 12 : 8;

/** A view of a clause in the arena. The first two literals are the watched ones. */
@unmanaged
export class Clause {
  [key: number]: i32;
  size: i32 = 0;
  flags: u16 = 0;
  /** The number of decision levels in the clause when it was learned (LBD). */
  glue: u16 = 0;
  /** Only the header of a build that logs proofs has room for this. */
  proofId: i32 = 0;

  @inline
  @operator('[]')
  get(index: i32): i32 {
    assert(<u32>index < <u32>this.size);
    return load<i32>(changetype<usize>(this) + ((<usize>index) << 2), HEADER_BYTES);
  }

  @inline
  @operator('[]=')
  set(index: i32, lit: i32): void {
    assert(<u32>index < <u32>this.size);
    store<i32>(changetype<usize>(this) + ((<usize>index) << 2), lit, HEADER_BYTES);
  }

  @inline
  get bytes(): i32 {
    return HEADER_BYTES + (this.size << 2);
  }
}

/** Set in a watch's reference when the blocker is the clause's only other literal. */
export const BINARY: i32 = 1;

/** The clauses that watch one literal: pairs of a blocking literal and a clause reference. */
@unmanaged
export class WatchList {
  start: usize = 0;
  end: usize = 0;
  limit: usize = 0;

  /** A literal's list, in a table that holds the lists themselves. */
  @inline
  static at(table: usize, lit: i32): WatchList {
    return changetype<WatchList>(table + <usize>lit * 12);
  }

  @inline
  push(blocker: i32, reference: i32): void {
    if (this.end == this.limit) this.grow();
    const end: usize = this.end;
    store<i32>(end, blocker);
    store<i32>(end, reference, 4);
    this.end = end + 8;
  }

  /** Searches from the end, where a young clause is. */
  remove(reference: i32): void {
    const last: usize = this.end - 8;
    let watch: usize = last;
    while ((load<i32>(watch, 4) & ~BINARY) != reference) watch -= 8;
    assert(watch >= this.start);
    store<i64>(watch, load<i64>(last));
    this.end = last;
  }

  dispose(): void {
    if (this.start != 0) releaseBlock(this.start, this.limit - this.start);
  }

  private grow(): void {
    const used: usize = this.end - this.start;
    const bytes: usize = used == 0 ? SMALLEST_BLOCK : 2 * used;
    this.start = enlargeBlock(this.start, used, bytes);
    this.end = this.start + used;
    this.limit = this.start + bytes;
  }
}
