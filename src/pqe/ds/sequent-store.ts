import type { Clause } from './clause.js';
import type { ActiveSequent, DSequent } from './d-sequent.js';
import type { Trail } from './trail.js';

/** Every step of the search reads its target's list, so a list is kept short. */
const PRIMARY_CAPACITY: number = 512;
const TEMPORARY_CAPACITY: number = 32;
/** Copying larger D-sequents would make a long chain of temporary targets quadratic. */
const LARGEST_STORED: number = 500;
const NOTHING: readonly never[] = [];

/** D-sequents kept for reuse. In each list the most recently useful one is last. */
export class SequentStore {
  private readonly temporary: Map<Clause, DSequent[]> = new Map();
  /**
   * For the clause of G that is being taken out, outside any temporary target. There every other
   * clause is present and every quantified variable may change, so the conditional is enough.
   */
  private readonly primary: DSequent[] = [];

  constructor(private readonly trail: Trail) {}

  /** `target` is a temporary target, or undefined for the clause of G. */
  listFor(target: Clause | undefined): readonly DSequent[] {
    return target ? (this.temporary.get(target) ?? NOTHING) : this.primary;
  }

  add(target: Clause | undefined, sequent: ActiveSequent): void {
    const { construction, flips, positions } = sequent;
    if (target && construction.size + flips.size > LARGEST_STORED) return;
    const list = target ? (this.temporary.get(target) ?? []) : this.primary;
    if (target) this.temporary.set(target, list);
    if (list.length === (target ? TEMPORARY_CAPACITY : PRIMARY_CAPACITY)) list.shift();
    list.push({
      conditional: positions.map((position) => this.trail.lits[position]).reverse(),
      construction: target ? [...construction] : NOTHING,
      flips: target ? [...flips] : NOTHING,
    });
  }

  promote(target: Clause | undefined, sequent: DSequent): void {
    const list = (target && this.temporary.get(target)) ?? this.primary;
    list.copyWithin(list.lastIndexOf(sequent), list.lastIndexOf(sequent) + 1);
    list[list.length - 1] = sequent;
  }

  forgetPrimary(): void {
    this.primary.length = 0;
  }

  clear(): void {
    this.forgetPrimary();
    this.temporary.clear();
  }
}
