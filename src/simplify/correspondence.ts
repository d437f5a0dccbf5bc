// Finds equal signals: simulation proposes classes, and SAT proves them or gives the patterns that
// split them. Between gates in any state, this is fraiging, or SAT sweeping (Kuehlmann, ICCAD 2004;
// Mishchenko et al., 2005). By induction, it is latch and signal correspondence (van Eijk, 2000),
// ABC's lcorr and scorr, with speculative reduction (Mony et al., DAC 2005).
//
// We never assume the constraints of the step in which an equality is claimed, so merging cannot
// weaken them.
import { imageOf, literalOf, TRUE } from '../aig/literal.js';
import { Random } from '../aig/random.js';
import type { Checkpoint } from '../sat/solver.js';
import type { Solvers } from '../sat/solvers.js';
import type { TransitionSystem } from '../system/transition-system.js';
import { CandidateClasses } from './candidate-classes.js';
import { RandomWalk } from './random-walk.js';
import { ownRepresentatives, type Representatives } from './reduction.js';
import { Patterns, Speculation } from './speculation.js';

export interface PassContext {
  readonly solvers: Solvers;
  readonly checkpoint: Checkpoint;
  readonly seed: number;
}

/** Latches or all signals that are equal by induction, or gates that are equal in any state. */
export type Scope = 'latches' | 'signals' | 'gates';

/** The states in which a round checks the classes. */
type Round = 'initial' | 'anywhere' | 'successors';

const CONFLICTS_A_PAIR: number = 500;
const QUIET_STEPS: number = 32;
const QUIET_STEPS_AFTER_PATTERNS: number = 3;
// Work is counted in propagations, not seconds, so that a run repeats exactly.
const COST_OF_QUERY: number = 40;
const COST_OF_COPIED_GATE: number = 3;
const COST_OF_SIMULATED_GATE: number = 0.1;
/** Simulation of a large circuit never goes quiet, and would leave SAT nothing. */
const SIMULATION_SHARE: number = 0.3;

/** The propagations that a search may spend, given how many signals it has merged for certain. */
export type Budget = (merged: number) => number;

class Correspondence {
  readonly classes: CandidateClasses;
  /** The literal that each variable was shown to equal in a round without induction. */
  readonly proved: Representatives;
  private readonly walk: RandomWalk;
  private readonly firstGate: number;
  /** Counterexamples: the leaves of their first step, and the inputs of an inductive second. */
  private readonly leaves: Patterns;
  private readonly laterInputs: Patterns;
  private readonly firstPropagation: number;
  private otherWork: number = 0;
  private merged: number = 0;

  constructor(
    private readonly system: TransitionSystem,
    private readonly scope: Scope,
    private readonly context: PassContext,
    private readonly budget: Budget,
  ) {
    const random = new Random(context.seed);
    this.firstPropagation = context.solvers.statistics().propagations;
    this.firstGate = 1 + system.inputCount + system.latchCount;
    this.proved = ownRepresentatives(system);
    this.leaves = new Patterns(this.firstGate, random);
    this.laterInputs = new Patterns(1 + system.inputCount, random);
    this.walk = new RandomWalk(system, random);
    this.walk.restart(scope === 'gates' ? 'anywhere' : 'initial');
    const end = scope === 'latches' ? this.firstGate : system.aig.size;
    this.classes = new CandidateClasses(this.walk.words, end);
    this.simulateUntilQuiet(QUIET_STEPS, SIMULATION_SHARE * budget(0));
  }

  /** Refines the classes until they all hold. False if the budget ends first. */
  prove(round: Round): boolean {
    for (let held = false; !held && this.classes.size > 0;) {
      if (this.isExhausted()) return false;
      const speculation = new Speculation(this.context.solvers, 2 * this.system.aig.size);
      try {
        held = this.check(round, speculation);
      } finally {
        speculation.dispose();
      }
    }
    return true;
  }

  private isExhausted(): boolean {
    this.context.checkpoint();
    const searched = this.context.solvers.statistics().propagations - this.firstPropagation;
    return searched + this.otherWork > this.budget(this.merged);
  }

  private simulateUntilQuiet(quietSteps: number, mostWork: number = Infinity): void {
    for (let quiet = 0; quiet < quietSteps && this.classes.size > 0; quiet++) {
      if (this.isExhausted() || this.otherWork > mostWork) return;
      if (this.scope === 'gates') this.walk.restart('anywhere');
      else this.walk.step();
      this.otherWork += COST_OF_SIMULATED_GATE * this.system.aig.size;
      if (this.classes.refine(this.walk.words)) quiet = -1;
    }
  }

  /** One step in which the classes and the constraints hold. */
  private assumeStep(speculation: Speculation): Int32Array {
    const { aig, constraints } = this.system;
    const { representatives } = this.classes;
    const image = new Int32Array(aig.size);
    for (let v = 1; v < aig.size; v++) {
      const leads = representatives[v] === literalOf(v);
      if (v < this.firstGate) {
        image[v] = leads ? speculation.aig.addLeaf() : imageOf(image, representatives[v]);
        continue;
      }
      const own = speculation.aig.and(imageOf(image, aig.left[v]), imageOf(image, aig.right[v]));
      image[v] = leads ? own : imageOf(image, representatives[v]);
      speculation.assumeEqual(own, image[v]);
    }
    for (const lit of constraints) speculation.assumeEqual(imageOf(image, lit), TRUE);
    return image;
  }

  /** Compares each signal with its representative, merging as it goes. Did all hold? */
  private check(round: Round, speculation: Speculation): boolean {
    const { system, classes, firstGate, proved } = this;
    const { left, right, size } = system.aig;
    const { aig } = speculation;
    const image = new Int32Array(this.scope === 'latches' ? firstGate : size);
    const before = round === 'successors' ? this.assumeStep(speculation) : undefined;
    for (let v = 1; v <= system.inputCount; v++) image[v] = aig.addLeaf();
    system.reset.forEach((reset, i) => {
      const v = 1 + system.inputCount + i;
      if (before) image[v] = imageOf(before, system.next[i]);
      else image[v] = round === 'initial' && reset <= TRUE ? reset : aig.addLeaf();
    });
    const leaves = image.slice(0, firstGate);
    this.otherWork += COST_OF_COPIED_GATE * (image.length + (before?.length ?? 0));

    let allHeld = true;
    for (let v = 1; v < image.length; v++) {
      if (v >= firstGate) image[v] = aig.and(imageOf(image, left[v]), imageOf(image, right[v]));
      const representative = classes.representatives[v];
      const claimed = imageOf(image, representative);
      let differs: boolean | undefined = false;
      if (claimed !== image[v] && (before || proved[v] !== representative)) {
        if (this.isExhausted()) return false;
        this.otherWork += COST_OF_QUERY;
        differs = speculation.canDiffer(image[v], claimed, CONFLICTS_A_PAIR);
      }
      // An inductive round goes on as if the pair were equal: it is repeated anyway.
      if (differs === false || before) image[v] = claimed;
      if (differs === false) {
        if (round === 'anywhere' && proved[v] !== representative) this.merged++;
        if (!before) proved[v] = representative;
        continue;
      }
      allHeld = false;
      if (differs === undefined) classes.separate(v);
      else {
        this.leaves.add(speculation, before ?? leaves);
        if (before) this.laterInputs.add(speculation, leaves);
        if (this.leaves.count === 32) this.simulatePatterns();
      }
    }
    if (this.leaves.count > 0) this.simulatePatterns();
    return allHeld;
  }

  private simulatePatterns(): void {
    this.walk.jumpTo(this.leaves.take());
    if (this.laterInputs.count > 0) this.walk.step(this.laterInputs.take());
    this.classes.refine(this.walk.words);
    this.otherWork += 2 * COST_OF_SIMULATED_GATE * this.system.aig.size;
    if (this.scope !== 'gates') this.simulateUntilQuiet(QUIET_STEPS_AFTER_PATTERNS);
  }
}

/** Equal signals, or undefined if an induction is not finished within the budget. */
export function findEqualSignals(
  system: TransitionSystem,
  scope: Scope,
  context: PassContext,
  budget: Budget,
): Representatives | undefined {
  if (COST_OF_COPIED_GATE * system.aig.size > budget(0)) return undefined;
  const search = new Correspondence(system, scope, context, budget);
  if (scope === 'gates') {
    search.prove('anywhere');
    return search.proved;
  }
  const isProved = search.prove('initial') && search.prove('successors');
  return isProved ? search.classes.representatives : undefined;
}
