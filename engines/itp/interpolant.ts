import { AigBuilder } from '../../src/aig/aig.js';
import { FALSE, imageOf, type Lit, NONE, not, TRUE } from '../../src/aig/literal.js';
import type { ProofNode, ResolutionProof } from '../../src/sat/proof-solver.js';

/** How a solver's clauses divide into A and B. All of B was added first. */
export interface Partition {
  readonly clausesOfB: number;
  /** For each variable that B may mention: the interpolant's literal if A shares it, or NONE. */
  readonly shared: Int32Array;
}

/**
 * McMillan's interpolants (section 14.6). What it has worked out for a clause is kept, so later
 * proofs of the same solver pay only for their new clauses.
 */
export class Interpolator {
  private readonly partial: Map<ProofNode, Lit> = new Map();
  private readonly operands: Lit[] = [];

  constructor(
    private readonly aig: AigBuilder,
    private readonly partition: Partition,
  ) {}

  /** A formula that follows from A and the assumptions, which are A's alone, and contradicts B. */
  interpolate(proof: ResolutionProof): Lit {
    const { partial } = this;
    const pending = [proof.conclusion];
    const request = (node: ProofNode): void => {
      if (!partial.has(node)) pending.push(node);
    };
    while (pending.length > 0) {
      const before = pending.length;
      const node = pending[before - 1];
      if (partial.has(node)) pending.pop();
      else if (proof.isAdded(node)) partial.set(node, this.ofAdded(proof, node));
      else {
        request(proof.start(node));
        for (let i = proof.stepCount(node) - 1; i >= 0; i--) request(proof.antecedent(node, i));
        if (pending.length === before) partial.set(node, this.ofDerived(proof, node));
      }
    }
    return this.known(proof.conclusion);
  }

  private known(node: ProofNode): Lit {
    return this.partial.get(node) ?? NONE;
  }

  private ofAdded(proof: ResolutionProof, node: ProofNode): Lit {
    const { clausesOfB, shared } = this.partition;
    if (proof.ordinal(node) < clausesOfB) return TRUE;
    let result = FALSE;
    for (const lit of proof.literals(node)) {
      if (lit >> 1 < shared.length) result = this.aig.or(result, imageOf(shared, lit));
    }
    return result;
  }

  /** A pivot of A alone gives "or", any other "and". A run of one kind is one wide gate. */
  private ofDerived(proof: ResolutionProof, node: ProofNode): Lit {
    const { operands } = this;
    const variablesOfB = this.partition.shared.length;
    const steps = proof.stepCount(node);
    let result = this.known(proof.start(node));
    for (let step = 0; step < steps;) {
      const isLocal = proof.pivot(node, step) >= variablesOfB;
      const sign = Number(isLocal);
      operands.length = 0;
      operands.push(result ^ sign);
      for (; step < steps && proof.pivot(node, step) >= variablesOfB === isLocal; step++) {
        const operand = this.known(proof.antecedent(node, step)) ^ sign;
        if (operand !== TRUE) operands.push(operand);
      }
      result = this.conjoin(operands) ^ sign;
    }
    return result;
  }

  /** In sorted order, so that repeats drop out and equal sets share their gates. */
  private conjoin(operands: Lit[]): Lit {
    operands.sort((a, b) => a - b);
    let result = TRUE;
    let previous = TRUE;
    for (const operand of operands) {
      if (operand === not(previous)) return FALSE;
      if (operand !== previous) result = this.aig.and(result, operand);
      previous = operand;
    }
    return result;
  }
}
