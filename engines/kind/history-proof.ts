import { ConeCopier } from '../../src/aig/cone.js';
import { FALSE, type Lit, not, TRUE } from '../../src/aig/literal.js';
import { inputLits, latchLits } from '../../src/aig/netlist.js';
import { type Proof, ProofBuilder } from '../../src/system/proof.js';
import { initialCube, type TransitionSystem } from '../../src/system/transition-system.js';

/**
 * Turns k-induction into plain induction (Yu, Biere and Heljanko, CAV 2021). History latches hold
 * the k - 1 steps before this one. The invariant says that the steps recorded so far form a path on
 * which the `claims` hold, and that it starts in an initial state unless the record is full.
 */
export function historyProof(system: TransitionSystem, claims: readonly Lit[], k: number): Proof {
  const builder = new ProofBuilder(system);
  const { aig } = builder;
  const leaves = inputLits(system).concat(latchLits(system));
  const initial = initialCube(system);
  const delayed = (next: Lit): Lit => {
    const lit = aig.addLeaf();
    builder.addHistory({ lit, next, reset: FALSE });
    return lit;
  };

  let later = (lit: Lit): Lit => builder.signal(lit);
  let hasLater = TRUE;
  builder.claim(aig.all(claims.map(later)));
  for (let age = 1; age < k; age++) {
    const copier = new ConeCopier(system.aig, aig);
    for (const leaf of leaves) copier.bind(leaf, delayed(later(leaf)));
    const earlier = (lit: Lit): Lit => copier.copy(lit);
    const hasEarlier = delayed(hasLater);
    const links = latchLits(system).map((lit, i) => aig.same(later(lit), earlier(system.next[i])));
    const facts = links.concat(claims.map(earlier), system.constraints.map(earlier), hasLater);
    builder.claim(aig.implies(hasEarlier, aig.all(facts)));
    builder.claim(aig.implies(aig.and(hasLater, not(hasEarlier)), aig.all(initial.map(later))));
    [later, hasLater] = [earlier, hasEarlier];
  }
  return builder.build();
}
