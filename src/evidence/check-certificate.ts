import { type Aig, isGate } from '../aig/aig.js';
import { markCone } from '../aig/cone.js';
import { conjuncts } from '../aig/conjuncts.js';
import { type Lit, not } from '../aig/literal.js';
import type { Circuit } from '../aiger/circuit.js';
import type { Solver } from '../sat/solver.js';
import { type Condition, type ConditionName, conditionsOf } from './conditions.js';
import { type Model, readMapping } from './mapping.js';

export type CertificateCheck =
  | { readonly valid: true }
  | {
      readonly valid: false;
      readonly condition: ConditionName | 'mapping';
      readonly reason: string;
    };

const FAILURES: Readonly<Record<ConditionName, string>> = {
  reset: 'an initial state of the model is not an initial state of the certificate',
  transition: 'the model can take a step that the certificate cannot',
  safety: "the certificate's property does not imply the model's",
  base: "the certificate's property fails in an initial state",
  inductive: "a step leads from a state with the certificate's property to one without it",
};

const PARTIAL_MAPPING =
  " (without the pairs of its mapping that do not give a model's signal an input or latch of its own)";

/**
 * Does the certificate prove every safety property of the model? Justice properties are not looked
 * at. A `oneShot` solver starts afresh for every query, so it gets one query for each condition.
 */
export function checkCertificate(
  model: Model,
  certificate: Circuit,
  createSolver: () => Solver,
  { oneShot = false }: { readonly oneShot?: boolean } = {},
): CertificateCheck {
  const mapping = readMapping(model, certificate);
  if (typeof mapping === 'string') return { valid: false, condition: 'mapping', reason: mapping };
  for (const condition of conditionsOf(model, certificate, mapping)) {
    if (holds(condition, createSolver, oneShot)) continue;
    const reason = FAILURES[condition.name] + (mapping.isPartial ? PARTIAL_MAPPING : '');
    return { valid: false, condition: condition.name, reason };
  }
  return { valid: true };
}

function holds(condition: Condition, createSolver: () => Solver, oneShot: boolean): boolean {
  const { aig } = condition;
  const given = conjuncts(aig, condition.given);
  const claims = [...conjuncts(aig, condition.claims)].filter((lit) => !given.has(lit));
  if (claims.length === 0) return true;
  const solver = createSolver();
  try {
    const inSolver = encode(solver, aig, [...given, ...claims]);
    for (const lit of given) solver.addClause([inSolver(lit)]);
    if (oneShot) {
      solver.addClause(claims.map((lit) => not(inSolver(lit))));
      return !solver.solve();
    }
    // An invariant is many small clauses, and each is far easier to prove than their conjunction.
    for (const claim of claims.map(inSolver)) {
      if (solver.solve([not(claim)])) return false;
      solver.addClause([claim]);
    }
    return true;
  } finally {
    solver.dispose();
  }
}

/** Tseitin's plain encoding. The checker shares none with the engines, whose work it doubts. */
function encode(solver: Solver, aig: Aig, roots: readonly Lit[]): (lit: Lit) => Lit {
  const cone = markCone(aig, roots);
  const image = new Int32Array(aig.size);
  const inSolver = (lit: Lit): Lit => image[lit >> 1] ^ (lit & 1);
  for (let v = 1; v < aig.size; v++) {
    if (!cone[v]) continue;
    const gate = (image[v] = solver.newLiteral());
    if (!isGate(aig, v)) continue;
    const [left, right] = [inSolver(aig.left[v]), inSolver(aig.right[v])];
    solver.addClause([not(gate), left]);
    solver.addClause([not(gate), right]);
    solver.addClause([gate, not(left), not(right)]);
  }
  return inSolver;
}
