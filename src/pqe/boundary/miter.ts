/**
 * The miter of two copies of a circuit, and its refutation of linear size (Section 7.6 of "Boundary
 * Points and Resolution"). Gate by gate, the proof derives that the two copies are equal.
 */
import { type Aig, AigBuilder, isGate } from '../../aig/aig.js';
import { ConeCopier, markCone } from '../../aig/cone.js';
import { imageOf, type Lit, type Lits, literalOf, not, variableOf } from '../../aig/literal.js';
import type { Circuit } from '../../aiger/circuit.js';
import { stepRoots } from '../../system/gate-cnf.js';
import { type ClauseId, Derivation, type Refutation } from './derivation.js';

export interface Miter {
  readonly variableCount: number;
  readonly clauses: readonly Lits[];
  readonly refutation: Refutation;
}

/** The clauses of an AND gate g of a and b start with (g ¬a ¬b), (¬g a), (¬g b). */
interface Copy {
  readonly image: Int32Array;
  readonly firstClause: Int32Array;
}

class MiterBuilder {
  readonly clauses: Lit[][] = [];
  variableCount: number = 0;
  private readonly copies: readonly Copy[];

  constructor(
    private readonly aig: Aig,
    private readonly gates: readonly number[],
    leaves: readonly number[],
  ) {
    const shared = new Int32Array(aig.size);
    for (const leaf of leaves) shared[leaf] = this.newLiteral();
    this.copies = [this.addCopy(shared.slice()), this.addCopy(shared.slice())];
  }

  /** Adds an XOR for each output and the clause that one of them is true, and refutes it all. */
  refute(outputs: readonly number[]): Refutation {
    const xors = outputs.map((output) => this.addXor(output));
    this.clauses.push(xors.map(({ lit }) => lit));
    const derivation = new Derivation(this.clauses);
    // implications[c][lit]: the clause that lit in copy c implies lit in the other copy.
    const implications = this.copies.map(() => new Int32Array(2 * this.aig.size));
    for (const gate of this.gates) {
      for (const from of [0, 1]) {
        const id = this.deriveImplication(derivation, implications[from], gate, from);
        implications[from][literalOf(gate)] = implications[1 - from][not(literalOf(gate))] = id;
      }
    }
    let rest = derivation.inputCount - 1;
    for (const { lit, output, firstClause } of xors) {
      const [own, twin] = this.copies.map(({ image }) => variableOf(image[output]));
      const [twinTrue, twinFalse] = [0, 1].map((sign) =>
        derivation.resolve(firstClause + sign, implications[0][literalOf(output) + sign], own),
      );
      rest = derivation.resolve(
        rest,
        derivation.resolve(twinTrue, twinFalse, twin),
        variableOf(lit),
      );
    }
    return { derivation, empty: rest };
  }

  private deriveImplication(
    derivation: Derivation,
    implications: Int32Array,
    gate: number,
    from: number,
  ): ClauseId {
    const { aig } = this;
    const [source, target] = [this.copies[from], this.copies[1 - from]];
    let id = target.firstClause[gate];
    [aig.left[gate], aig.right[gate]].forEach((fanin, i) => {
      const variable = variableOf(fanin);
      if (isGate(aig, variable)) {
        id = derivation.resolve(id, implications[fanin], variableOf(target.image[variable]));
      }
      const premise = source.firstClause[gate] + 1 + i;
      id = derivation.resolve(id, premise, variableOf(source.image[variable]));
    });
    return id;
  }

  private addCopy(image: Int32Array): Copy {
    const firstClause = new Int32Array(image.length);
    for (const gate of this.gates) {
      const lit = (image[gate] = this.newLiteral());
      const a = imageOf(image, this.aig.left[gate]);
      const b = imageOf(image, this.aig.right[gate]);
      firstClause[gate] = this.clauses.length;
      this.clauses.push([lit, not(a), not(b)], [not(lit), a], [not(lit), b]);
    }
    return { image, firstClause };
  }

  private addXor(output: number): { lit: Lit; output: number; firstClause: ClauseId } {
    const [a, b] = this.copies.map(({ image }) => image[output]);
    const lit = this.newLiteral();
    const firstClause = this.clauses.length;
    this.clauses.push([not(lit), a, b], [not(lit), not(a), not(b)]);
    this.clauses.push([lit, not(a), b], [lit, a, not(b)]);
    return { lit, output, firstClause };
  }

  private newLiteral(): Lit {
    return literalOf(++this.variableCount);
  }
}

/**
 * The copies share inputs and latches. They are compared at every output, next state, constraint
 * and property that is a gate. Undefined if there is none.
 */
export function selfMiter(circuit: Circuit): Miter | undefined {
  // After the copy, no gate reads a constant or reads one variable twice.
  const aig = new AigBuilder();
  const copier = new ConeCopier(circuit.aig, aig);
  for (let v = 1; v <= circuit.inputCount + circuit.latchCount; v++) copier.copy(literalOf(v));
  const roots = circuit.outputs.concat(stepRoots(circuit)).map((lit) => copier.copy(lit));
  const outputs = [...new Set(roots.map(variableOf))].filter((v) => isGate(aig, v));
  if (outputs.length === 0) return undefined;

  const cone = markCone(aig, outputs.map(literalOf));
  const variables = [...cone.keys()].filter((v) => cone[v]);
  const gates = variables.filter((v) => isGate(aig, v));
  const leaves = variables.filter((v) => !isGate(aig, v));
  const builder = new MiterBuilder(aig, gates, leaves);
  const refutation = builder.refute(outputs);
  const { variableCount, clauses } = builder;
  return { variableCount, clauses, refutation };
}
