import type { Lit, Variable } from '../../aig/literal.js';
import type { Clause } from './clause.js';

/**
 * An extended D-sequent (q, U) → C, read as a repair: take any point that agrees with the
 * conditional q and satisfies the construction set U. By changing only variables of `flips`, it can
 * be made to satisfy C, and no clause that is still in F goes from true to false.
 *
 * The papers have no `flips`. Without it a D-sequent would be reused in a subspace that fixes the
 * variable at which its clause was blocked, where it does not hold.
 */
export interface DSequent {
  readonly conditional: readonly Lit[];
  readonly construction: readonly Clause[];
  readonly flips: readonly Variable[];
}

function merged<T>(a: Set<T>, b: Set<T>): Set<T> {
  const [smaller, larger] = a.size < b.size ? [a, b] : [b, a];
  for (const item of smaller) larger.add(item);
  return larger;
}

/** A D-sequent that holds in the current subspace, and is still being shortened. */
export class ActiveSequent {
  /** The conditional, as ascending positions on the trail. */
  readonly positions: number[] = [];
  construction: Set<Clause> = new Set();
  flips: Set<Variable> = new Set();
  /** Whether it came from the store and nothing has been added to it since. */
  isCopy: boolean = false;

  /** The last position in the conditional, or -1. */
  get latest(): number {
    return this.positions.length > 0 ? this.positions[this.positions.length - 1] : -1;
  }

  require(position: number): void {
    const { positions } = this;
    let low = 0;
    let high = positions.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (positions[middle] < position) low = middle + 1;
      else high = middle;
    }
    if (low === positions.length) positions.push(position);
    else if (positions[low] !== position) positions.splice(low, 0, position);
  }

  /** Takes the union of all three parts, as a join does. `other` must not be used again. */
  absorb(other: ActiveSequent): void {
    this.isCopy = false;
    for (const position of other.positions) this.require(position);
    this.construction = merged(this.construction, other.construction);
    this.flips = merged(this.flips, other.flips);
  }
}
