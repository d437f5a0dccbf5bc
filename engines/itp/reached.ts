import { ConeCopier } from '../../src/aig/cone.js';
import { FALSE, type Lit, not } from '../../src/aig/literal.js';
import { latchLits } from '../../src/aig/netlist.js';
import type { Solvers } from '../../src/sat/solvers.js';
import { Speculation } from '../../src/simplify/speculation.js';
import { type Proof, ProofBuilder } from '../../src/system/proof.js';
import type { TransitionSystem } from '../../src/system/transition-system.js';
import { copySet, type StateSet } from './state-set.js';

/** The union of a sequence of sets, each of which has the successors of the one before. */
export class Reached {
  private readonly graph: Speculation;
  private readonly latches: readonly Lit[];
  private readonly next: readonly Lit[];
  private readonly legal: Lit;
  private union: Lit = FALSE;
  private unionAfterStep: Lit = FALSE;

  constructor(
    private readonly system: TransitionSystem,
    solvers: Solvers,
  ) {
    this.graph = new Speculation(solvers, 2 * system.aig.size);
    const copier = new ConeCopier(system.aig, this.graph.aig);
    this.latches = latchLits(system).map((lit) => copier.copy(lit));
    this.next = Array.from(system.next, (lit) => copier.copy(lit));
    this.legal = this.graph.aig.all(system.constraints.map((lit) => copier.copy(lit)));
  }

  /** Adds the next set. Is the union inductive now? Only a step from the new set can leave it. */
  closesWith(set: StateSet): boolean {
    const { aig } = this.graph;
    const added = copySet(set, aig, this.latches);
    this.union = aig.or(this.union, added);
    this.unionAfterStep = aig.or(this.unionAfterStep, copySet(set, aig, this.next));
    const leaves = aig.all([added, this.legal, not(this.unionAfterStep)]);
    return this.graph.canDiffer(leaves, FALSE, Infinity) === false;
  }

  proof(): Proof {
    const builder = new ProofBuilder(this.system);
    const union = { aig: this.graph.aig, latchCount: this.system.latchCount, lit: this.union };
    builder.claim(copySet(union, builder.aig, latchLits(this.system)));
    return builder.build();
  }

  dispose(): void {
    this.graph.dispose();
  }
}
