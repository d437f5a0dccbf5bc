import { type Aig, isGate } from './aig.js';
import { isNegated, type Lit, TRUE, variableOf } from './literal.js';

/** The literals, with every conjunction among them taken apart. */
export function conjuncts(aig: Aig, lits: readonly Lit[]): Set<Lit> {
  const reached = new Set(lits);
  const parts = new Set<Lit>();
  for (const lit of reached) {
    const v = variableOf(lit);
    if (!isNegated(lit) && isGate(aig, v)) reached.add(aig.left[v]).add(aig.right[v]);
    else if (lit !== TRUE) parts.add(lit);
  }
  return parts;
}
