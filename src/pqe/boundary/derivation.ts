import { IntList } from '../../aig/int-list.js';
import { type Lits, type Variable, variableOf } from '../../aig/literal.js';
import { InputError } from '../../io/input-error.js';
import { withCommas } from '../../io/text.js';
import { type Point, sortedClause } from './clauses.js';

/** Names a clause of a derivation: the formula's come first, in order, and then the resolvents. */
export type ClauseId = number;

/** The most literals that the clauses of a derivation may have together. */
const MAX_LITERALS: number = 2 ** 28;

/** A formula and resolvents, each of two earlier clauses. Literals are kept sorted. */
export class Derivation {
  readonly inputCount: number;
  private readonly pool: IntList = new IntList();
  private readonly starts: IntList = new IntList();
  /** For each resolvent: its two parents and the variable resolved on. */
  private readonly steps: IntList = new IntList();

  constructor(private readonly formula: readonly Lits[]) {
    this.inputCount = formula.length;
    this.starts.push(0);
    for (const clause of formula) {
      for (const lit of sortedClause(clause)) this.pool.push(lit);
      this.starts.push(this.pool.length);
    }
  }

  get size(): number {
    return this.starts.length - 1;
  }

  get resolutionCount(): number {
    return this.size - this.inputCount;
  }

  literals(id: ClauseId): Int32Array {
    return this.pool.items.subarray(this.starts.items[id], this.starts.items[id + 1]);
  }

  parents(id: ClauseId): [ClauseId, ClauseId] {
    const at = 3 * (id - this.inputCount);
    return [this.steps.items[at], this.steps.items[at + 1]];
  }

  pivot(id: ClauseId): Variable {
    return this.steps.items[3 * (id - this.inputCount) + 2];
  }

  /** Adds the union of two clauses without the pivot. `faultInRefutation` checks that it is legal. */
  resolve(first: ClauseId, second: ClauseId, pivot: Variable): ClauseId {
    const { pool, steps } = this;
    const a = this.literals(first);
    const b = this.literals(second);
    if (pool.length + a.length + b.length > MAX_LITERALS) {
      throw new InputError(`the proof has more than ${withCommas(MAX_LITERALS)} literals`);
    }
    for (let i = 0, j = 0; i < a.length || j < b.length;) {
      const lit = j === b.length || (i < a.length && a[i] < b[j]) ? a[i] : b[j];
      if (i < a.length && a[i] === lit) i++;
      if (j < b.length && b[j] === lit) j++;
      if (variableOf(lit) !== pivot) pool.push(lit);
    }
    this.starts.push(pool.length);
    steps.push(first);
    steps.push(second);
    steps.push(pivot);
    return this.size - 1;
  }

  /** For each clause: the last resolvent that needs it on the way to `goal`, or -1. */
  lastUses(goal: ClauseId): Int32Array {
    const lastUses = new Int32Array(this.size).fill(-1);
    lastUses[goal] = goal;
    for (let id = goal; id >= this.inputCount; id--) {
      if (lastUses[id] < 0) continue;
      for (const parent of this.parents(id)) if (lastUses[parent] < 0) lastUses[parent] = id;
    }
    return lastUses;
  }

  /** The proof of an empty clause, without the resolutions that it can spare (rem_redundant). */
  refutation(empty: ClauseId): Refutation {
    const lastUses = this.lastUses(empty);
    const derivation = new Derivation(this.formula);
    const image = lastUses.map((_, id) => id);
    for (let id = this.inputCount; id <= empty; id++) {
      if (lastUses[id] < 0) continue;
      const [first, second] = this.parents(id);
      image[id] = derivation.resolve(image[first], image[second], this.pivot(id));
    }
    return { derivation, empty: image[empty] };
  }
}

/** A resolution proof that needs all of its resolvents. */
export interface Refutation {
  readonly derivation: Derivation;
  readonly empty: ClauseId;
}

export type Decision = { readonly refutation: Refutation } | { readonly model: Point };
