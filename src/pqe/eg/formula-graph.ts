import { AigBuilder, isGate, withLength } from '../../aig/aig.js';
import {
  FALSE,
  type Lit,
  type Lits,
  literalOf,
  NONE,
  not,
  TRUE,
  variableOf,
} from '../../aig/literal.js';
import type { GateLibrary } from '../../sat/cone-solver.js';
import type { Solver } from '../../sat/solver.js';
import type { PqeFormula } from '../formula.js';
import { bitOf } from './problem-cone.js';

/**
 * A formula as an and-inverter graph, in which gates and clauses alike are nodes. A problem is then
 * a list of nodes that must be true. The library defines every node, so the SAT solvers can be told
 * about any of them and pay only for those in the cone of a query.
 */
export class FormulaGraph {
  readonly aig: AigBuilder = new AigBuilder();
  /** The formula's own clauses over the graph's literals, and the node of each. */
  readonly clauses: Lit[][] = [];
  readonly clauseNodes: Lit[] = [];
  private image: Int32Array = Int32Array.of(FALSE);
  private readonly nodes: WeakMap<Lits, Lit> = new WeakMap();
  private gateCount: number = 0;
  /** The library knows the nodes below this one. */
  private published: number = 1;

  constructor(
    readonly formula: PqeFormula,
    readonly library: GateLibrary,
  ) {}

  /** Reads what the formula has gained. */
  catchUp(): void {
    const { gates, clauses } = this.formula;
    for (; this.gateCount < gates.length; this.gateCount++) this.addGate(gates[this.gateCount]);
    while (this.clauses.length < clauses.length) {
      const lits = this.translate(clauses[this.clauses.length]);
      this.clauses.push(lits);
      this.clauseNodes.push(this.disjunction(lits));
    }
  }

  /** The graph's literal for one of the formula. */
  literal(lit: Lit): Lit {
    const variable = variableOf(lit);
    this.reserve(variable);
    if (this.image[variable] === NONE) this.image[variable] = this.aig.addLeaf();
    return this.image[variable] ^ (lit & 1);
  }

  translate(lits: Lits): Lit[] {
    const translated: Lit[] = [];
    for (const lit of lits) translated.push(this.literal(lit));
    return translated;
  }

  /** The node that is true where a clause over the formula's literals is. */
  nodeOf(clause: Lits): Lit {
    if (clause.length === 1) return this.literal(clause[0]);
    let node = this.nodes.get(clause);
    if (node === undefined) {
      node = this.disjunction(this.translate(clause));
      this.nodes.set(clause, node);
    }
    return node;
  }

  /** The solver's model, as a true literal for each variable of the formula that has been seen. */
  pointOf(solver: Solver): Lit[] {
    const values = this.evaluate(solver);
    const point: Lit[] = [];
    this.image.forEach((lit, v) => {
      if (v > 0 && lit !== NONE) point.push(literalOf(v) ^ bitOf(values, lit) ^ 1);
    });
    return point;
  }

  /** A value, 0 or 1, for every node, from those that the solver's model gives to the leaves. */
  evaluate(solver: Solver): Uint8Array {
    const { size, left, right } = this.aig;
    const values = new Uint8Array(size);
    for (let v = 1; v < size; v++) {
      if (left[v] === NONE) values[v] = solver.value(literalOf(v)) ? 1 : 0;
      else values[v] = bitOf(values, left[v]) & bitOf(values, right[v]);
    }
    return values;
  }

  /** Tells the library of the new nodes. If `output` is one, `definition` has its clauses. */
  publish(output: Lit = FALSE, definition: readonly Lits[] = []): void {
    const { aig, library } = this;
    for (; this.published < aig.size; this.published++) {
      const node = this.published;
      if (!isGate(aig, node)) continue;
      if (node === variableOf(output)) library.define(node, flatten(definition));
      else library.defineAnd(node, aig.left[node], aig.right[node]);
    }
  }

  private disjunction(lits: readonly Lit[]): Lit {
    const node = this.aig.any(lits);
    if (this.published === this.aig.size) return node;
    this.publish(node, [[not(node), ...lits], ...lits.map((lit) => [node, not(lit)])]);
    return node;
  }

  private addGate(gate: number): void {
    const { aig } = this;
    const clauses = this.formula.definitionOf(gate) ?? [];
    const bodies = clauses.map((clause) => this.translate(clause.slice(1)));
    // Either sign's clauses determine the gate, and an AND has just one for its output being true.
    const negative = clauses.filter((clause) => clause[0] & 1).length;
    const sign = 2 * negative < clauses.length ? 1 : 0;
    const forcing = bodies.filter((_, i) => (clauses[i][0] & 1) === sign);
    const output = aig.any(forcing.map((body) => not(aig.any(body)))) ^ sign;
    this.reserve(gate);
    this.image[gate] = output;
    const definition = bodies.map((body, i) => [output ^ (clauses[i][0] & 1), ...body]);
    this.publish(output, definition);
  }

  private reserve(variable: number): void {
    if (variable >= this.image.length) this.image = withLength(this.image, 2 * variable, NONE);
  }
}

/** Clauses in the library's format, without constants. */
function flatten(clauses: readonly Lits[]): number[] {
  const flat: number[] = [];
  for (const clause of clauses) {
    if (clause.includes(TRUE)) continue;
    const start = flat.push(0);
    for (const lit of clause) if (lit !== FALSE) flat.push(lit);
    flat[start - 1] = flat.length - start;
  }
  return flat;
}
