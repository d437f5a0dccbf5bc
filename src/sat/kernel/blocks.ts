// Memory for watch lists, in powers of two. An unrolling has millions of short ones, for which the
// general allocator is slow. Small blocks are kept for any later solver.
import { Slice } from './memory';

export const SMALLEST_BLOCK: usize = 32;
const LARGEST_KEPT: usize = 512;
const CHUNK: usize = 1 << 16;

/** By the logarithm of its size: a free block, whose first word is the next. */
const freeBlocks: Slice<usize> = Slice.zeros<usize>(32);
let chunkNext: usize = 0;
let chunkEnd: usize = 0;

function takeBlock(bytes: usize): usize {
  if (bytes > LARGEST_KEPT) return heap.alloc(bytes);
  const block: usize = freeBlocks[<i32>ctz(bytes)];
  if (block != 0) {
    freeBlocks[<i32>ctz(bytes)] = load<usize>(block);
    return block;
  }
  if (chunkNext + bytes > chunkEnd) {
    const chunk: usize = heap.alloc(CHUNK);
    // No smallest block then straddles two cache lines.
    chunkNext = (chunk + SMALLEST_BLOCK - 1) & ~(SMALLEST_BLOCK - 1);
    chunkEnd = chunk + CHUNK;
  }
  chunkNext += bytes;
  return chunkNext - bytes;
}

export function releaseBlock(block: usize, bytes: usize): void {
  if (bytes > LARGEST_KEPT) return heap.free(block);
  store<usize>(block, freeBlocks[<i32>ctz(bytes)]);
  freeBlocks[<i32>ctz(bytes)] = block;
}

/** Moves the contents of a block, which may be null and empty, to a larger one. */
export function enlargeBlock(block: usize, bytes: usize, newBytes: usize): usize {
  const larger: usize = takeBlock(newBytes);
  for (let at: usize = 0; at < bytes; at += 8) store<i64>(larger + at, load<i64>(block + at));
  if (block != 0) releaseBlock(block, bytes);
  return larger;
}
