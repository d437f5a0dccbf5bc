import { nextRandom, randomWord } from './stimulus';
import { addressOf, maskIf, NEGATED, READS_INPUT, valueOf, VECTOR, WORD } from './word';

/** A gate is three numbers: the address of its result, and two operands. */
const GATE: usize = 12;

export function evaluate(first: usize, end: usize): void {
  for (let gate = first; gate < end; gate += GATE) {
    const result = load<usize>(gate);
    const left = load<usize>(gate, 4);
    const right = load<usize>(gate, 8);
    const a = addressOf(left);
    const b = addressOf(right);
    const aSign = i32x4.splat(-i32(left & NEGATED));
    const bSign = i32x4.splat(-i32(right & NEGATED));
    v128.store(result, signedAnd(v128.load(a), aSign, v128.load(b), bSign));
    v128.store(result, signedAnd(v128.load(a, 16), aSign, v128.load(b, 16), bSign), 16);
    v128.store(result, signedAnd(v128.load(a, 32), aSign, v128.load(b, 32), bSign), 32);
    v128.store(result, signedAnd(v128.load(a, 48), aSign, v128.load(b, 48), bSign), 48);
  }
}

function signedAnd(a: v128, aSign: v128, b: v128, bSign: v128): v128 {
  return v128.and(v128.xor(a, aSign), v128.xor(b, bSign));
}

export function isSetAnywhere(operand: usize): bool {
  const low = v128.or(valueOf(operand, 0), valueOf(operand, 16));
  return v128.any_true(v128.or(low, v128.or(valueOf(operand, 32), valueOf(operand, 48))));
}

/**
 * In the lanes where `legal` is false, walks these gates backwards and flips inputs that would
 * make it true. The wish to flip a word stands `wishOffset` after it, and is zero between calls.
 */
export function repair(
  first: usize,
  end: usize,
  legal: usize,
  inputs: usize,
  inputsEnd: usize,
  wishOffset: usize,
  pool: usize,
  random: u32,
): void {
  for (let at: usize = 0; at < WORD; at += VECTOR) {
    wish(legal, wishOffset + at, v128.not(valueOf(legal, at)));
  }
  for (let gate = end; gate > first;) {
    gate -= GATE;
    random = nextRandom(random);
    const wishes = load<usize>(gate) + wishOffset;
    const left = load<usize>(gate, 4);
    const right = load<usize>(gate, 8);
    const leftIsFree = maskIf(left, READS_INPUT);
    const rightIsFree = maskIf(right, READS_INPUT);
    for (let at: usize = 0; at < WORD; at += VECTOR) {
      const wanted = v128.load(wishes + at);
      if (!v128.any_true(wanted)) continue;
      v128.store(wishes + at, i32x4.splat(0));
      const a = valueOf(left, at);
      const b = valueOf(right, at);
      // A true gate falls with either fan-in. A false one needs all its false fan-ins to be free.
      const falls = v128.and(wanted, v128.and(a, b));
      const rises = v128.and(wanted, v128.and(v128.or(a, leftIsFree), v128.or(b, rightIsFree)));
      const coin = v128.load(randomWord(pool, random) + at);
      const byLeft = v128.and(leftIsFree, v128.or(coin, v128.not(rightIsFree)));
      wish(left, wishOffset + at, v128.or(v128.and(falls, byLeft), v128.andnot(rises, a)));
      wish(right, wishOffset + at, v128.or(v128.andnot(falls, byLeft), v128.andnot(rises, b)));
    }
  }
  for (let at = inputs; at < inputsEnd; at += VECTOR) {
    v128.store(at, v128.xor(v128.load(at), v128.load(at + wishOffset)));
    v128.store(at + wishOffset, i32x4.splat(0));
  }
}

function wish(operand: usize, offset: usize, lanes: v128): void {
  if (!(operand & READS_INPUT)) return;
  const at = addressOf(operand) + offset;
  v128.store(at, v128.or(v128.load(at), lanes));
}

/**
 * Clocks the latches in the lanes where `legal` holds; the others stall. Notes those lanes in
 * `moved`, and adds them to the word after it.
 */
export function advance(
  operands: usize,
  latches: usize,
  count: usize,
  scratch: usize,
  legal: usize,
  moved: usize,
): void {
  for (let at: usize = 0; at < WORD; at += VECTOR) {
    v128.store(moved + at, valueOf(legal, at));
    v128.store(moved + at, v128.or(v128.load(moved + at, WORD), valueOf(legal, at)), WORD);
  }
  const lanes0 = v128.load(moved);
  const lanes1 = v128.load(moved, 16);
  const lanes2 = v128.load(moved, 32);
  const lanes3 = v128.load(moved, 48);
  for (let i: usize = 0; i < count; i++) {
    const operand = load<usize>(operands + 4 * i);
    const next = addressOf(operand);
    const sign = maskIf(operand, NEGATED);
    const old = latches + WORD * i;
    const to = scratch + WORD * i;
    v128.store(to, clocked(v128.load(next), sign, v128.load(old), lanes0));
    v128.store(to, clocked(v128.load(next, 16), sign, v128.load(old, 16), lanes1), 16);
    v128.store(to, clocked(v128.load(next, 32), sign, v128.load(old, 32), lanes2), 32);
    v128.store(to, clocked(v128.load(next, 48), sign, v128.load(old, 48), lanes3), 48);
  }
  memory.copy(latches, scratch, WORD * count);
}

function clocked(next: v128, sign: v128, old: v128, lanes: v128): v128 {
  return v128.bitselect(v128.xor(next, sign), old, lanes);
}
