import { AigBuilder, isGate, withLength } from '../../aig/aig.js';
import {
  FALSE,
  imageOf,
  type Lit,
  type Lits,
  literalOf,
  NONE,
  not,
  TRUE,
  type Variable,
  variableOf,
} from '../../aig/literal.js';
import type { GateLibrary } from '../../sat/cone-solver.js';
import type { Solver } from '../../sat/solver.js';
import type { PqeFormula } from '../formula.js';
import { bitOf } from './problem-cone.js';

/**
 * A formula as an and-inverter graph, in which gates and clauses alike are nodes. A problem is then
 * a list of nodes that must be true. Gates enter the graph, and nodes the solvers' library, only when
 * they are first needed. The formula's variables are always in the library.
 */
export class FormulaGraph {
  readonly aig: AigBuilder = new AigBuilder();
  /** The formula's own clauses over the graph's literals. */
  readonly clauses: Lit[][] = [];
  private readonly ownNodes: Lit[] = [];
  private image: Int32Array = Int32Array.of(FALSE);
  /** By node: whether the library has its definition. */
  private published: Int32Array = new Int32Array(0);
  private readonly nodes: WeakMap<Lits, Lit> = new WeakMap();

  constructor(
    readonly formula: PqeFormula,
    readonly library: GateLibrary,
  ) {}

  /** Reads the clauses that the formula has gained. */
  catchUp(): void {
    const { clauses } = this.formula;
    while (this.clauses.length < clauses.length) {
      this.clauses.push(this.translate(clauses[this.clauses.length]));
    }
  }

  /** A node for each of `clauses`. The solvers have those as they are, and need not know these. */
  clauseNodes(): readonly Lit[] {
    const { ownNodes, clauses } = this;
    while (ownNodes.length < clauses.length) ownNodes.push(this.aig.any(clauses[ownNodes.length]));
    return ownNodes;
  }

  /** The graph's literal for one of the formula. */
  literal(lit: Lit): Lit {
    const variable = variableOf(lit);
    if (!this.has(variable)) this.addCone(variable);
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

  /** The same for a clause over literals that are in the library. */
  disjunction(lits: readonly Lit[]): Lit {
    const before = this.aig.size;
    const output = this.aig.any(lits);
    if (variableOf(output) < before) this.publish(output);
    else this.define(output, [[not(output), ...lits], ...lits.map((lit) => [output, not(lit)])]);
    return output;
  }

  /** Lets the solvers be told about any literal of the graph. */
  publish(lit: Lit): void {
    const { aig } = this;
    for (const pending = [variableOf(lit)]; pending.length > 0;) {
      const node = pending.pop() ?? 0;
      if (!isGate(aig, node) || !this.markPublished(node)) continue;
      this.library.defineAnd(node, aig.left[node], aig.right[node]);
      pending.push(variableOf(aig.left[node]), variableOf(aig.right[node]));
    }
  }

  /** The solver's model, as a true literal for each gate and each other variable seen so far. */
  pointOf(solver: Solver): Lit[] {
    for (const gate of this.formula.gates) this.literal(literalOf(gate));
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

  private has(variable: Variable): boolean {
    if (variable >= this.image.length) this.image = withLength(this.image, 2 * variable, NONE);
    return this.image[variable] !== NONE;
  }

  private addCone(root: Variable): void {
    for (const pending = [root]; pending.length > 0;) {
      const depth = pending.length;
      const variable = pending[depth - 1];
      if (!this.has(variable)) {
        const clauses = this.formula.definitionOf(variable);
        for (const clause of clauses ?? []) {
          for (let i = 1; i < clause.length; i++) {
            if (!this.has(variableOf(clause[i]))) pending.push(variableOf(clause[i]));
          }
        }
        if (pending.length > depth) continue;
        this.image[variable] = clauses ? this.addGate(clauses) : this.aig.addLeaf();
      }
      pending.pop();
    }
  }

  private addGate(clauses: readonly Lits[]): Lit {
    const { aig, image } = this;
    const before = aig.size;
    // Either sign's clauses determine the gate, and an AND has just one for its output being true.
    let negative = 0;
    for (const clause of clauses) negative += clause[0] & 1;
    const sign = 2 * negative < clauses.length ? 1 : 0;
    let forced = FALSE;
    for (const clause of clauses) {
      if ((clause[0] & 1) !== sign) continue;
      let forces = TRUE;
      for (let i = 1; i < clause.length; i++)
        forces = aig.and(forces, not(imageOf(image, clause[i])));
      forced = aig.or(forced, forces);
    }
    const output = forced ^ sign;
    // An older node may lie below the gate's fan-ins, and so cannot be defined by them.
    if (variableOf(output) < before) this.publish(output);
    else
      this.define(output, clauses, (lit, i) =>
        i === 0 ? output ^ (lit & 1) : imageOf(image, lit),
      );
    return output;
  }

  /** Gives the library a new node's clauses, without constants. */
  private define(
    output: Lit,
    clauses: readonly Lits[],
    rename: (lit: Lit, position: number) => Lit = (lit) => lit,
  ): void {
    const flat: number[] = [];
    for (const clause of clauses) {
      const start = flat.push(0);
      let isTrue = false;
      for (let i = 0; i < clause.length; i++) {
        const lit = rename(clause[i], i);
        if (lit !== FALSE) flat.push(lit);
        isTrue ||= lit === TRUE;
      }
      if (isTrue) flat.length = start - 1;
      else flat[start - 1] = flat.length - start;
    }
    this.markPublished(variableOf(output));
    this.library.define(variableOf(output), flat);
  }

  /** False if it was marked before. */
  private markPublished(node: Variable): boolean {
    if (node >= this.published.length)
      this.published = withLength(this.published, 2 * this.aig.size);
    if (this.published[node]) return false;
    this.published[node] = 1;
    return true;
  }
}
