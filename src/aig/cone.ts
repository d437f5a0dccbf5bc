import { type Aig, type AigBuilder, isGate } from './aig.js';
import { FALSE, imageOf, type Lit, type Lits, NONE, variableOf } from './literal.js';

/** Marks, by variable, everything that the roots read within one step. */
export function markCone(aig: Aig, roots: Lits): Uint8Array {
  const marked = new Uint8Array(aig.size);
  for (const root of roots) marked[variableOf(root)] = 1;
  for (let v = aig.size - 1; v > 0; v--) {
    if (marked[v] && isGate(aig, v)) marked[aig.left[v] >> 1] = marked[aig.right[v] >> 1] = 1;
  }
  return marked;
}

/** Copies cones from one graph into another on demand. Unbound leaves become new leaves. */
export class ConeCopier {
  /** The target's literal for each source variable, or NONE. */
  readonly image: Int32Array;
  private readonly pending: number[] = [];

  constructor(
    private readonly source: Aig,
    private readonly target: AigBuilder,
  ) {
    this.image = new Int32Array(source.size).fill(NONE);
    this.image[0] = FALSE;
  }

  /** Lets `to` stand for the source's literal `from`. */
  bind(from: Lit, to: Lit): void {
    this.image[variableOf(from)] = to ^ (from & 1);
  }

  copy(root: Lit): Lit {
    const { source, target, image, pending } = this;
    let depth = 0;
    if (image[root >> 1] === NONE) pending[depth++] = root >> 1;
    while (depth > 0) {
      const v = pending[depth - 1];
      const left = source.left[v];
      const right = source.right[v];
      if (left === NONE) image[pending[--depth]] = target.addLeaf();
      else if (image[right >> 1] === NONE) pending[depth++] = right >> 1;
      else if (image[left >> 1] === NONE) pending[depth++] = left >> 1;
      else image[pending[--depth]] = target.and(imageOf(image, left), imageOf(image, right));
    }
    return imageOf(image, root);
  }
}
