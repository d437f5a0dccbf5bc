/**
 * A resolution proof in which every step eliminates a cut boundary point (gen_proof, in Goldberg
 * and Manolios, "Boundary Points and Resolution"). For one variable after another it eliminates the
 * boundary points, and then drops the variable's clauses.
 *
 * The chapter assumes an unsatisfiable formula. Here only removable points are sought, which is the
 * same for such a formula and ends in a model for any other. Subsumed clauses leave the cut early.
 */
import { type Lit, type Lits, literalOf, not, type Variable } from '../../aig/literal.js';
import type { Checkpoint } from '../../sat/solver.js';
import type { Solvers } from '../../sat/solvers.js';
import { isFalseAt, variablesOf } from './clauses.js';
import type { Decision } from './derivation.js';
import { Eliminator } from './eliminator.js';

/** The variable whose elimination can add the fewest clauses (pick_variable). */
function cheapestOf(variables: Iterable<Variable>, eliminator: Eliminator): Variable {
  let best = 0;
  let leastGrowth = Infinity;
  for (const variable of variables) {
    const positive = eliminator.clausesWith(literalOf(variable)).size;
    const negative = eliminator.clausesWith(not(literalOf(variable))).size;
    const growth = positive * negative - positive - negative;
    if (positive * negative === 0) return variable;
    if (growth < leastGrowth) [best, leastGrowth] = [variable, growth];
  }
  return best;
}

export function proveByBoundaryPoints(
  formula: readonly Lits[],
  solvers: Solvers,
  checkpoint?: Checkpoint,
): Decision {
  const eliminator = new Eliminator(formula, solvers, checkpoint);
  const { derivation } = eliminator;
  const remaining = new Set(variablesOf(formula));
  const dropped: { lit: Lit; clauses: number[] }[] = [];
  while (eliminator.empty === undefined && remaining.size > 0) {
    const pivot = cheapestOf(remaining, eliminator);
    const resolvents = eliminator.eliminatePoints(pivot);
    dropped.push({ lit: literalOf(pivot), clauses: [...eliminator.clausesWith(literalOf(pivot))] });
    eliminator.removeClausesOf(pivot);
    for (const resolvent of resolvents) eliminator.removeSubsumedBy(resolvent);
    remaining.delete(pivot);
  }
  const { empty } = eliminator;
  if (empty !== undefined) return { refutation: derivation.refutation(empty) };

  const model = new Set<Lit>();
  for (const { lit, clauses } of dropped.reverse()) {
    model.add(clauses.some((id) => isFalseAt(model, derivation.literals(id))) ? lit : not(lit));
  }
  return { model };
}
