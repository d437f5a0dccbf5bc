import type { Lits } from '../../aig/literal.js';
import type { ProofNode } from '../../sat/proof-solver.js';
import type { Checkpoint } from '../../sat/solver.js';
import type { Solvers } from '../../sat/solvers.js';
import { pointOf, variablesOf } from './clauses.js';
import { type ClauseId, type Decision, Derivation } from './derivation.js';

/** Decides the formula with our CDCL kernel, and spells its proof out as single resolutions. */
export function proveByCdcl(
  formula: readonly Lits[],
  solvers: Solvers,
  checkpoint?: Checkpoint,
): Decision {
  const solver = solvers.proofSolver();
  try {
    for (const clause of formula) solver.addClause(clause);
    if (solver.solve()) return { model: pointOf(variablesOf(formula), (lit) => solver.value(lit)) };
    const proof = solver.proof();
    const derivation = new Derivation(formula);
    const ids = new Map<ProofNode, ClauseId>();
    const idOf = (node: ProofNode): ClauseId => ids.get(node) ?? proof.ordinal(node);
    for (const node of proof.usedNodes()) {
      if (proof.isAdded(node)) continue;
      checkpoint?.();
      let id = idOf(proof.start(node));
      for (let step = 0; step < proof.stepCount(node); step++) {
        id = derivation.resolve(id, idOf(proof.antecedent(node, step)), proof.pivot(node, step));
      }
      ids.set(node, id);
    }
    return { refutation: derivation.refutation(idOf(proof.conclusion)) };
  } finally {
    solver.dispose();
  }
}
