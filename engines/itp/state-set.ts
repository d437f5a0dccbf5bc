import { type Aig, AigBuilder } from '../../src/aig/aig.js';
import { ConeCopier } from '../../src/aig/cone.js';
import { imageOf, type Lit, type Lits, literalOf, NONE } from '../../src/aig/literal.js';
import type { Solver } from '../../src/sat/solver.js';
import { clausesOf, encodedLit, encodeGates } from '../../src/system/gate-cnf.js';

/** A set of states: a literal in a graph whose variables 1 to `latchCount` are the latches. */
export interface StateSet {
  readonly aig: Aig;
  readonly latchCount: number;
  readonly lit: Lit;
}

export const gateCount = (set: StateSet): number => set.aig.size - 1 - set.latchCount;

/** A graph that has the latches and nothing else. */
function graphOverLatches(latchCount: number): AigBuilder {
  const aig = new AigBuilder(2 * latchCount);
  for (let i = 0; i < latchCount; i++) aig.addLeaf();
  return aig;
}

export function setOfClauses(latchCount: number, clauses: readonly Lits[]): StateSet {
  const aig = graphOverLatches(latchCount);
  return { aig, latchCount, lit: aig.all(clauses.map((clause) => aig.any(clause))) };
}

/** The set's literal in another graph, where `latches` stand for the latches. */
export function copySet(set: StateSet, aig: AigBuilder, latches: readonly Lit[]): Lit {
  const copier = new ConeCopier(set.aig, aig);
  latches.forEach((lit, i) => copier.bind(literalOf(i + 1), lit));
  return copier.copy(set.lit);
}

/** The set in a graph without other gates, and with each gate replaced by its representative. */
export function extract(set: StateSet, representatives?: Int32Array): StateSet {
  const { latchCount } = set;
  const aig = graphOverLatches(latchCount);
  const copier = new ConeCopier(set.aig, aig);
  for (let v = 1; v <= latchCount; v++) copier.bind(literalOf(v), literalOf(v));
  representatives?.forEach((lit, v) => copier.bind(literalOf(v), copier.copy(lit)));
  const copy = { aig, latchCount, lit: copier.copy(set.lit) };
  return representatives ? extract(copy) : copy;
}

/** The solver's literal for "the state is in the set". */
export function encodeSet(set: StateSet, solver: Solver, latchAt: (index: number) => Lit): Lit {
  const cnf = encodeGates(set.aig, [set.lit]);
  const image = new Int32Array(cnf.size).fill(NONE, 1);
  const translate = (lit: Lit): Lit => {
    const v = lit >> 1;
    if (image[v] === NONE) image[v] = v < cnf.firstGate ? latchAt(v - 1) : solver.newLiteral();
    return imageOf(image, lit);
  };
  for (const clause of clausesOf(cnf)) solver.addClause(Array.from(clause, translate));
  return translate(encodedLit(cnf, set.lit));
}
