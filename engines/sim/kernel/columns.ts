// The lanes' states as a table of bytes: a row for each group of eight words, a column for each
// lane, and then further columns for states that the host keeps. `width` counts all columns.
import { LANES, VECTOR, WORD } from './word';

export function toColumns(words: usize, groups: usize, table: usize, width: usize): void {
  const spread = i8x16(0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1);
  const ownBit = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 1, 2, 4, 8, 16, 32, 64, -128);
  for (let group: usize = 0; group < groups; group++) {
    for (let lane: usize = 0; lane < LANES; lane += VECTOR) {
      const first = words + 8 * WORD * group + (lane >> 3);
      let bytes = i8x16.splat(0);
      for (let bit: isize = 7; bit >= 0; bit--) {
        const lanes = i8x16.swizzle(v128.load16_splat(first + WORD * bit), spread);
        // Doubling makes room, and subtracting a true comparison adds one.
        bytes = i8x16.sub(i8x16.add(bytes, bytes), i8x16.eq(v128.and(lanes, ownBit), ownBit));
      }
      v128.store(table + width * group + lane, bytes);
    }
  }
}

export function fromColumns(words: usize, groups: usize, table: usize, width: usize): void {
  for (let group: usize = 0; group < groups; group++) {
    for (let lane: usize = 0; lane < LANES; lane += VECTOR) {
      const first = words + 8 * WORD * group + (lane >> 3);
      let bytes = v128.load(table + width * group + lane);
      for (let bit: isize = 7; bit >= 0; bit--) {
        store<u16>(first + WORD * bit, i8x16.bitmask(bytes));
        bytes = i8x16.add(bytes, bytes);
      }
    }
  }
}

/** `sources` has a byte for each lane: which of the 32 kept columns it takes, or 255 for none. */
export function copyColumns(table: usize, groups: usize, width: usize, sources: usize): void {
  for (let row = table; row < table + width * groups; row += width) {
    const low = v128.load(row, LANES);
    const high = v128.load(row, LANES + VECTOR);
    for (let lane: usize = 0; lane < LANES; lane += VECTOR) {
      const source = v128.load(sources + lane);
      const fromHigh = i8x16.swizzle(high, i8x16.sub(source, i8x16.splat(16)));
      const kept = v128.and(v128.load(row + lane), i8x16.eq(source, i8x16.splat(-1)));
      v128.store(row + lane, v128.or(kept, v128.or(i8x16.swizzle(low, source), fromHigh)));
    }
  }
}

/**
 * Adds the columns to the counts of each group's 256 patterns, and then gives each column its
 * rarity: the sum of 1 / count² over its patterns. Counts and scores are doubles.
 */
export function scoreColumns(
  table: usize,
  groups: usize,
  width: usize,
  allCounts: usize,
  scores: usize,
): void {
  memory.fill(scores, 0, 8 * width);
  for (let group: usize = 0; group < groups; group++) {
    const row = table + width * group;
    const counts = allCounts + 8 * 256 * group;
    for (let column: usize = 0; column < width; column++) {
      const count = counts + 8 * usize(load<u8>(row + column));
      store<f64>(count, load<f64>(count) + 1);
    }
    for (let column: usize = 0; column < width; column += 2) {
      const first = v128.load64_zero(counts + 8 * usize(load<u8>(row + column)));
      const pair = v128.load64_lane(counts + 8 * usize(load<u8>(row + column, 1)), first, 1);
      const rarity = f64x2.div(f64x2.splat(1), f64x2.mul(pair, pair));
      v128.store(scores + 8 * column, f64x2.add(v128.load(scores + 8 * column), rarity));
    }
  }
}
