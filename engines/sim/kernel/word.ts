/** A word holds one signal in all 512 lanes: four vectors. */
export const WORD: usize = 64;
export const VECTOR: usize = 16;
export const LANES: usize = 512;

/** An operand is a word's address, plus these flags. */
export const NEGATED: usize = 1;
export const READS_INPUT: usize = 2;

export function addressOf(operand: usize): usize {
  return operand & ~(WORD - 1);
}

/** All ones if the operand has the flag. */
export function maskIf(operand: usize, flag: usize): v128 {
  return i32x4.splat(-i32((operand & flag) != 0));
}

export function valueOf(operand: usize, offset: usize): v128 {
  return v128.xor(v128.load(addressOf(operand) + offset), maskIf(operand, NEGATED));
}
