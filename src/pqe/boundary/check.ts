import { type Lits, literalOf, not } from '../../aig/literal.js';
import type { Checkpoint } from '../../sat/solver.js';
import type { Refutation } from './derivation.js';

function areSame(clause: Lits, lits: ReadonlySet<number>): boolean {
  return new Set(clause).size === lits.size && clause.every((lit) => lits.has(lit));
}

/** Replays a proof, with none of the code that builds proofs. Says what is wrong, if anything. */
export function faultInRefutation(
  formula: readonly Lits[],
  { derivation, empty }: Refutation,
  checkpoint?: Checkpoint,
): string | undefined {
  if (derivation.inputCount !== formula.length) return 'it is about another formula';
  for (let id = 0; id < derivation.size; id++) {
    if (id % 1024 === 0) checkpoint?.();
    const name = `clause ${id + 1}`;
    if (id < formula.length) {
      if (areSame(derivation.literals(id), new Set(formula[id]))) continue;
      return `${name} is not the formula's`;
    }
    const parents = derivation.parents(id);
    if (parents.some((parent) => parent >= id)) return `${name} rests on a later one`;
    const [first, second] = parents.map((parent) => new Set(derivation.literals(parent)));
    const positive = literalOf(derivation.pivot(id));
    const lit = first.has(positive) ? positive : not(positive);
    if (!first.delete(lit) || !second.delete(not(lit))) {
      return `the parents of ${name} have no opposite literals of variable ${positive >> 1}`;
    }
    for (const other of second) first.add(other);
    if (!areSame(derivation.literals(id), first)) return `${name} is not its parents' resolvent`;
  }
  const isEmpty = empty < derivation.size && derivation.literals(empty).length === 0;
  return isEmpty ? undefined : 'it does not end in the empty clause';
}

/** For the proofs that we build ourselves, where a fault is a bug. */
export function assertRefutes(
  formula: readonly Lits[],
  refutation: Refutation,
  checkpoint?: Checkpoint,
): void {
  const fault = faultInRefutation(formula, refutation, checkpoint);
  if (fault) throw new Error(`a resolution proof failed its check: ${fault}`);
}
