// Justice properties and LTL formulas. Each method looks for a fair lasso, or for a prefix that
// settles a formula, in a simplified system; the path is then lifted to the user's circuit and its
// loop closed on all latches. A proof is a ranking, which is lifted in the same way.
import { checkCounterexample, everyPrefixExtends } from '../../src/ltl/counterexample.js';
import { atomsOf, withAtoms } from '../../src/ltl/formula.js';
import { negatedNormalForm } from '../../src/ltl/normal-form.js';
import { simplify, type SimplifyLevel, wayBack } from '../../src/simplify/simplify.js';
import type { Proof } from '../../src/system/proof.js';
import { identity, type Transformation } from '../../src/system/transformation.js';
import { hasResetFunction, type TransitionSystem } from '../../src/system/transition-system.js';
import { unrollingSolver } from '../unrolling-solver.js';
import {
  type Engine,
  type EngineContext,
  liftOutcome,
  optionsFor,
  type Outcome,
} from '../engine.js';
import { closeLasso } from './close-lasso.js';
import { systemFor } from './goal.js';
import { type Facts, Knowledge } from './knowledge.js';
import { LassoSearch } from './lasso-search.js';
import { type Preparation, prepare, prepared, shrink, shrunk } from './preparation.js';
import { roundLatchCount } from './reductions.js';
import { rlive } from './rlive.js';
import { type Goal, livenessLabel, type LivenessSetting } from './settings.js';
import { withoutTurns } from './ternary-orbit.js';
import {
  cutDown,
  decideByCounting,
  decideBySavingState,
  type Finding,
  type SafetyChecker,
} from './through-safety.js';
import { walk } from './walk.js';

/** A lasso that would close only after more steps is given up for a search on all latches. */
const LONGEST_LASSO: number = 2 ** 21;
/** The lasso search, which is the best at that, gives up sooner: after simulating so many gates. */
const SIMULATED_GATES: number = 1e8;

export interface Helpers {
  /** The engine that the setting names. */
  readonly safety: Engine;
  /** Given if a proof is wanted: the engine to find an invariant where `safety` gives none. */
  readonly prover?: Engine | undefined;
  /** Of `systemFor` the goal, at the setting's level. Those who are given one share what they learn. */
  readonly preparation?: Preparation | undefined;
  /** Hears that the goal fails, though no witness can be had from the loop that shows it. */
  readonly onOpenLoop?: () => void;
}

/** For a safety problem that is made from a system which has been simplified already. */
const innerLevel = (level: SimplifyLevel): SimplifyLevel => (level === 'none' ? level : 'quick');

class Attempt {
  constructor(
    private readonly system: TransitionSystem,
    private readonly goal: Goal,
    private readonly setting: LivenessSetting,
    private readonly helpers: Helpers,
    private readonly context: EngineContext,
  ) {}

  /** With `level` "none", the method sees every latch. */
  run(level: SimplifyLevel): Outcome {
    const { system, goal, context } = this;
    const searches = this.setting.method === 'lasso';
    const finding = searches ? this.search(level) : this.decide(level);
    if (finding === 'unknown') return { verdict: 'unknown' };
    if ('proof' in finding) {
      return this.helpers.prover
        ? { verdict: 'safe', proof: finding.proof() }
        : { verdict: 'safe' };
    }
    const { trace, loopStart } = finding;
    const isDone = 'formula' in goal && checkCounterexample(system, goal.formula, trace).valid;
    if (isDone || loopStart === undefined) return { verdict: 'unsafe', trace };
    context.report({ stage: 'closing a loop on all latches' });
    const affordable = searches ? SIMULATED_GATES / system.aig.size : Infinity;
    const limit = Math.min(context.maxDepth + 1, LONGEST_LASSO, affordable);
    const longest = Math.max(trace.inputs.length, limit);
    const closed = closeLasso(system, trace, loopStart, longest, context.checkpoint);
    if (closed) return { verdict: 'unsafe', trace: closed };
    if (level === 'none') throw new Error('a lasso on all latches does not close');
    this.helpers.onOpenLoop?.();
    return this.run('none');
  }

  private search(level: SimplifyLevel): Finding {
    const { system, goal, setting, context } = this;
    const negation = 'formula' in goal ? negatedNormalForm(goal.formula) : undefined;
    // As justice properties, the signals that matter are carried through simplification.
    const justice = negation
      ? [system.fairness, atomsOf(negation)]
      : systemFor(system, goal).justice;
    const start = { ...system, bad: [], justice, fairness: [] };
    // The latch that stands for reset functions delays loops, which would falsify the bounds.
    const given = negation || this.hasResetFunctions() ? undefined : this.givenFor(level);
    const way = shrunk(
      start,
      given ?? shrink(start, this.hasResetFunctions() ? 'none' : level, context),
    );
    const [recurring, atoms] = way.system.justice;
    const sought = {
      recurring: negation && everyPrefixExtends(system) ? undefined : recurring,
      ltl: negation && { formula: withAtoms(negation, atoms), encoding: setting.encoding },
    };
    const solver = unrollingSolver(context);
    try {
      const found = new LassoSearch(way.system, sought, solver, context).run();
      return found ? { ...found, trace: way.liftTrace(found.trace) } : 'unknown';
    } finally {
      solver.dispose();
    }
  }

  private decide(level: SimplifyLevel): Finding {
    const { system, goal, context } = this;
    const start = systemFor(system, goal);
    if (start.justice.length === 0)
      return this.lift(identity(start), this.decideByPrefixes(start, level));
    const given = this.givenFor(level);
    const preparation = given ?? prepare(start, level, context);
    const way = prepared(start, preparation);
    // What the members share is about the system that they were all given.
    const knowledge = new Knowledge(preparation.walls, given && context.shared);
    context.statistics.walls = preparation.walls.length;
    if (this.setting.method !== 'l2s')
      return this.lift(way, this.apply(way.system, knowledge, level));
    const facts = knowledge.facts(way.system.aig.size);
    const [plain, known] = preparation.orbit
      ? withoutTurns(way.system, facts)
      : [way.system, facts];
    return this.lift(way, this.saveState(plain, known, level));
  }

  private givenFor(level: SimplifyLevel): Preparation | undefined {
    return level === this.setting.simplify ? this.helpers.preparation : undefined;
  }

  private lift(way: Transformation, finding: Finding): Finding {
    if (finding === 'unknown') return finding;
    if ('proof' in finding) return { proof: () => way.liftProof(finding.proof()) };
    return { ...finding, trace: cutDown(this.system, way.liftTrace(finding.trace)) };
  }

  private apply(system: TransitionSystem, knowledge: Knowledge, level: SimplifyLevel): Finding {
    const { setting, context } = this;
    if (setting.method === 'rlive') return rlive(system, knowledge, context);
    if (setting.method === 'walk') return walk(system, knowledge, context);
    return decideByCounting(system, knowledge, this.checker(innerLevel(level), false), context);
  }

  private saveState(system: TransitionSystem, facts: Facts, level: SimplifyLevel): Finding {
    const inRounds = this.helpers.prover !== undefined && roundLatchCount(system) > 0;
    // The latches of a monitor, of reset functions and of rounds can all delay a loop.
    const keepsBounds = 'justice' in this.goal && !this.hasResetFunctions() && !inRounds;
    return decideBySavingState(
      system,
      facts,
      inRounds,
      this.checker(innerLevel(level), keepsBounds),
    );
  }

  /** For a formula that is a safety property. */
  private decideByPrefixes(system: TransitionSystem, level: SimplifyLevel): Finding {
    const checker = this.checker(level, false);
    const outcome = checker.check(system);
    if (outcome.verdict === 'unknown') return 'unknown';
    if (outcome.verdict === 'unsafe') return { trace: outcome.trace, loopStart: undefined };
    return { proof: () => outcome.proof ?? checker.invariantOf(system) };
  }

  private checker(level: SimplifyLevel, keepsBounds: boolean): SafetyChecker {
    const { context } = this;
    const { safety, prover } = this.helpers;
    const report: EngineContext['report'] = ({ bound, stage }) =>
      context.report(keepsBounds ? { bound, stage } : { stage });
    const unshared = { invariants: [], shared: undefined };
    const run = (engine: Engine, system: TransitionSystem, own: object): Outcome => {
      const back = wayBack(simplify(system, level, context));
      const outcome = engine.run(back.system, { ...context, ...unshared, report, ...own });
      return outcome.verdict === 'safe' && !prover
        ? { verdict: 'safe' }
        : liftOutcome(back, outcome);
    };
    return {
      check: (system) => run(safety, system, {}),
      invariantOf(system): Proof {
        context.report({ stage: 'finding an invariant for the certificate' });
        const own = prover && { options: optionsFor(prover), maxDepth: Infinity };
        const outcome = own && run(prover, system, own);
        if (outcome?.verdict === 'safe' && outcome.proof) return outcome.proof;
        throw new Error('no invariant was found for a system that was proved safe');
      },
    };
  }

  private hasResetFunctions(): boolean {
    return this.system.reset.some((_, latch) => hasResetFunction(this.system, latch));
  }
}

/** An engine for the goal. Unlike others it takes the user's system as it is. */
export function livenessEngine(goal: Goal, setting: LivenessSetting, helpers: Helpers): Engine {
  return {
    description: livenessLabel(setting),
    options: helpers.safety.options,
    usesCadical: helpers.safety.usesCadical,
    run: (system, context) =>
      new Attempt(system, goal, setting, helpers, context).run(setting.simplify),
  };
}
