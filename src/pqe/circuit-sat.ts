/** Circuit-SAT by PQE, from "Software for Quantifier Elimination" (Goldberg and Manolios). */
import { type Lit, literalOf, not, variableOf } from '../aig/literal.js';
import { inputLits, type Netlist } from '../aig/netlist.js';
import { encodedLit, encodeGates } from '../system/gate-cnf.js';
import { PqeFormula } from './formula.js';
import type { Pqe } from './pqe.js';

export interface CircuitSatAnswer {
  readonly satisfiable: boolean;
  /** From the second method: values of inputs that make the output 1, whatever the others are. */
  readonly inputs?: readonly Lit[];
}

/**
 * Can `output` be 1 while the constraints hold, in a circuit without latches? Let z stand for that.
 *
 * The first method leaves z free and takes out the clauses with ¬z. The answer is no if that gives
 * the clause ¬z. The second leaves the inputs free and takes out the unit clause ¬z. The answer is
 * yes if that gives any clause, and whatever falsifies the clause is a satisfying input.
 */
export function solveCircuit(
  circuit: Netlist,
  output: Lit,
  method: 'first' | 'second',
  createSolver: (formula: PqeFormula) => Pqe,
): CircuitSatAnswer {
  const roots = [output, ...circuit.constraints];
  const cnf = encodeGates(circuit.aig, roots);
  const conjuncts = roots.map((root) => encodedLit(cnf, root));
  const z = literalOf(cnf.size);
  const formula = new PqeFormula();
  formula.defineGates(cnf);

  const pqe = createSolver(formula);
  try {
    if (method === 'second') {
      const free = inputLits(circuit).map(variableOf);
      // The unit clause ¬z, with z's definition put in its place.
      const clause = pqe.takeOut({ take: [conjuncts.map(not)], free }).next();
      return clause ? { satisfiable: true, inputs: clause.map(not) } : { satisfiable: false };
    }
    const take = conjuncts.map((lit) => [not(z), lit]);
    const stream = pqe.takeOut({ take, keep: [[z, ...conjuncts.map(not)]], free: [cnf.size] });
    // A solver may derive z as well, which is noise.
    for (let clause = stream.next([z]); clause; clause = stream.next([z])) {
      if (!clause.includes(z)) return { satisfiable: false };
    }
    return { satisfiable: true };
  } finally {
    pqe.dispose();
  }
}
