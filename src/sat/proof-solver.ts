import type { Lits, Variable } from '../aig/literal.js';
import { KernelSolver } from './kernel-solver.js';

/** Names a clause in a proof. A clause's antecedents have smaller names. */
export type ProofNode = number;

/** A resolution proof, read in place from the kernel's log (see kernel/proof.ts). */
export class ResolutionProof {
  constructor(
    private readonly log: Int32Array,
    /** The negated core: the empty clause if no assumption was needed. */
    readonly conclusion: ProofNode,
  ) {}

  literals(node: ProofNode): Int32Array {
    return this.log.subarray(node + 3, node + 3 + this.log[node]);
  }

  /** Was the clause given to `addClause`, rather than derived? */
  isAdded(node: ProofNode): boolean {
    return this.log[node + 1] < 0;
  }

  /** For an added clause: how many calls of `addClause` came before it. */
  ordinal(node: ProofNode): number {
    return this.log[node + 2];
  }

  /** A derived clause is this one, resolved with each step's antecedent on that step's pivot. */
  start(node: ProofNode): ProofNode {
    return this.log[node + 2];
  }

  stepCount(node: ProofNode): number {
    return Math.max(this.log[node + 1], 0);
  }

  pivot(node: ProofNode, step: number): Variable {
    return this.log[node + 3 + this.log[node] + 2 * step];
  }

  antecedent(node: ProofNode, step: number): ProofNode {
    return this.log[node + 4 + this.log[node] + 2 * step];
  }

  /** The clauses that the conclusion rests on, each after its antecedents. */
  usedNodes(): Int32Array {
    const seen = new Uint8Array(this.conclusion + 1);
    const nodes = [this.conclusion];
    const visit = (node: ProofNode): void => {
      if (!seen[node]) nodes.push(node);
      seen[node] = 1;
    };
    for (const node of nodes) {
      if (!this.isAdded(node)) visit(this.start(node));
      for (let step = this.stepCount(node) - 1; step >= 0; step--) {
        visit(this.antecedent(node, step));
      }
    }
    return Int32Array.from(nodes).sort();
  }
}

/** A solver that logs how it derived each clause. It takes no temporary clauses. */
export class ProofSolver extends KernelSolver {
  override solveWithin(conflicts: number, assumptions?: Lits, clause?: Lits): boolean | undefined {
    if (clause) throw new Error('a proof cannot rest on a temporary clause');
    return super.solveWithin(conflicts, assumptions);
  }

  /**
   * After false, under assumptions that do not contradict each other and do not include FALSE.
   * The proof is valid until the next call to any proof solver.
   */
  proof(): ResolutionProof {
    const { exports } = this.kernel;
    const conclusion = exports.proofConclusion(this.address);
    if (conclusion < 0) throw new Error('the last query left no proof');
    return new ResolutionProof(this.kernel.view(exports.proofLog(this.address)), conclusion);
  }
}
