// Random words are picked from a pool that the host has filled: 256 words of fair bits, and then
// 256 of rare bits. What a lane gets thus depends on the seed alone, never on the other lanes.
import { VECTOR, WORD } from './word';

const POOL_WORDS: usize = 256;

/** Marsaglia's xorshift. The state must not be zero. */
export function nextRandom(state: u32): u32 {
  state ^= state << 13;
  state ^= state >> 17;
  return state ^ (state << 5);
}

export function randomWord(pool: usize, random: u32): usize {
  return pool + WORD * (random >> 24);
}

function rareWord(pool: usize, random: u32): usize {
  return pool + WORD * (POOL_WORDS + ((random >> 12) & 255));
}

/**
 * Gives the inputs new values in `lanes`. Each input has two genes in each lane: the first says
 * whether it is random, and the second is the value that it otherwise has but for rare glitches.
 */
export function drawInputs(
  inputs: usize,
  count: usize,
  genes: usize,
  lanes: usize,
  pool: usize,
  random: u32,
): void {
  for (let i: usize = 0; i < count; i++) {
    random = nextRandom(random);
    const fair = randomWord(pool, random);
    const rare = rareWord(pool, random);
    const input = inputs + WORD * i;
    const gene = genes + 2 * WORD * i;
    for (let at: usize = 0; at < WORD; at += VECTOR) {
      const steady = v128.xor(v128.load(gene + at, WORD), v128.load(rare + at));
      const drawn = v128.bitselect(v128.load(fair + at), steady, v128.load(gene + at));
      v128.store(input + at, v128.bitselect(drawn, v128.load(input + at), v128.load(lanes + at)));
    }
  }
}

/** Flips genes in `lanes`: half of them in the first vector, and rare ones in the others. */
export function mutate(genes: usize, count: usize, lanes: usize, pool: usize, random: u32): void {
  for (let gene = genes; gene < genes + WORD * count; gene += WORD) {
    random = nextRandom(random);
    for (let at: usize = 0; at < WORD; at += VECTOR) {
      const flips = at == 0 ? randomWord(pool, random) : rareWord(pool, random);
      const chosen = v128.and(v128.load(flips + at), v128.load(lanes + at));
      v128.store(gene + at, v128.xor(v128.load(gene + at), chosen));
    }
  }
}
