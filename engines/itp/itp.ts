// Interpolation (McMillan, CAV 2003; sections 14.6 and 14.7 of "Bounded Model Checking").
// For a bound k, the refutation of "a step from these states, then a bug within k steps" gives an
// interpolant: a superset of the successors that is still clear of bugs. The union of such images
// either stops growing, and is an invariant, or grows too coarse, and k rises.
//
// Departures: each image starts from the newest interpolant, not from the whole union; and k rises
// by the number of images that succeeded, since each of them cleared one more step.
import { AigBuilder } from '../../src/aig/aig.js';
import { ConeCopier } from '../../src/aig/cone.js';
import { FALSE, type Lit, literalOf, not } from '../../src/aig/literal.js';
import { latchIndex, latchLits } from '../../src/aig/netlist.js';
import { Speculation } from '../../src/simplify/speculation.js';
import { encodeGates, stepRoots } from '../../src/system/gate-cnf.js';
import { type Proof, ProofBuilder } from '../../src/system/proof.js';
import { initialCube, type TransitionSystem } from '../../src/system/transition-system.js';
import { bmc } from '../bmc.js';
import { type Engine, type EngineContext, optionsFor, type Outcome } from '../engine.js';
import { compact } from './compact.js';
import { ApproximateImage, type StateSet } from './image.js';

/** The union of the images so far. */
class Reached {
  private readonly graph: Speculation;
  private union: Lit = FALSE;

  constructor(
    private readonly system: TransitionSystem,
    context: EngineContext,
  ) {
    this.graph = new Speculation(context.solvers, 2 * system.latchCount);
    for (let i = 0; i < system.latchCount; i++) this.graph.aig.addLeaf();
  }

  /** Does the set bring a new state? */
  add({ aig, lit }: StateSet): boolean {
    const { graph } = this;
    const copier = new ConeCopier(aig, graph.aig);
    for (let v = 1; v <= this.system.latchCount; v++) copier.bind(literalOf(v), literalOf(v));
    const set = copier.copy(lit);
    if (graph.canDiffer(graph.aig.and(set, not(this.union)), FALSE, Infinity) === false)
      return false;
    this.union = graph.aig.or(this.union, set);
    return true;
  }

  proof(): Proof {
    const builder = new ProofBuilder(this.system);
    const union = { aig: this.graph.aig, history: [], invariant: this.union };
    builder.claim(builder.adopt(union, [], latchLits(this.system)));
    return builder.build();
  }

  dispose(): void {
    this.graph.dispose();
  }
}

function initialStates(system: TransitionSystem): StateSet {
  const aig = new AigBuilder();
  const leaves = latchLits(system).map(() => aig.addLeaf());
  const cube = initialCube(system).map((lit) => leaves[latchIndex(system, lit)] ^ (lit & 1));
  return { aig, lit: aig.all(cube) };
}

function run(system: TransitionSystem, context: EngineContext): Outcome {
  const { maxDepth, statistics } = context;
  const atStart = bmc.run(system, { ...context, options: optionsFor(bmc), maxDepth: 0 });
  if (atStart.verdict === 'unsafe') return atStart;
  const cnf = encodeGates(system.aig, stepRoots(system));
  const initial = initialStates(system);
  statistics.images = 0;

  for (let cleared = 0; cleared < maxDepth;) {
    const bound = (statistics.k = cleared + 1);
    const solver = context.solvers.proofSolver();
    const reached = new Reached(system, context);
    try {
      const image = new ApproximateImage(system, cnf, bound, solver);
      for (let frontier = initial; ;) {
        if (!reached.add(frontier)) return { verdict: 'safe', proof: reached.proof() };
        const successors = image.of(frontier);
        if (!successors) break;
        frontier = compact(successors, system.latchCount);
        statistics.images++;
        context.report({ bound: Math.min(++cleared, maxDepth), stage: `k = ${bound}` });
      }
      // All earlier steps have been cleared, so a path from the initial states is bad in its last.
      if (cleared < bound) return { verdict: 'unsafe', trace: image.trace() };
    } finally {
      solver.dispose();
      reached.dispose();
    }
  }
  return { verdict: 'unknown' };
}

export const itp: Engine = {
  description: "McMillan's interpolation",
  options: {},
  run,
};
