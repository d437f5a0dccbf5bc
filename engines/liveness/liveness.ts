// Justice properties and LTL formulas. Each method looks for a fair lasso, or for a prefix that
// settles a formula, in a simplified system; the path is then lifted to the user's circuit and its
// loop closed on all latches. No method gives a certificate.
import { FALSE } from '../../src/aig/literal.js';
import { checkCounterexample, everyPrefixExtends } from '../../src/ltl/counterexample.js';
import { atomsOf, withAtoms } from '../../src/ltl/formula.js';
import { isSettledByPrefixes, negatedNormalForm } from '../../src/ltl/normal-form.js';
import { simplify, type SimplifyLevel, wayBack } from '../../src/simplify/simplify.js';
import { identity, type Transformation } from '../../src/system/transformation.js';
import { hasResetFunction, type TransitionSystem } from '../../src/system/transition-system.js';
import { unrollingSolver } from '../bmc.js';
import { type Engine, type EngineContext, liftOutcome, type Outcome } from '../engine.js';
import { closeLasso } from './close-lasso.js';
import { LassoSearch } from './lasso-search.js';
import { withMonitor } from './ltl-monitor.js';
import { type Goal, livenessLabel, type LivenessSetting } from './settings.js';
import { findStabilisation, withImpliedConstraints } from './stabilisation.js';
import { withOrbit } from './ternary-orbit.js';
import { cutDown, decideByCounting, decideBySavingState, type Finding } from './through-safety.js';

/** A lasso that would close only after more steps is given up for a search on all latches. */
const LONGEST_LASSO: number = 2 ** 21;
/** The lasso search, which is the best at that, gives up sooner: after simulating so many gates. */
const SIMULATED_GATES: number = 1e8;

/** The system with the goal as its one justice property, and the prefixes that count as bad. */
function asJustice(system: TransitionSystem, goal: Goal): TransitionSystem {
  if ('justice' in goal) {
    const justice = [system.justice[goal.justice].concat(system.fairness)];
    return { ...system, bad: [], justice, fairness: [] };
  }
  const negation = negatedNormalForm(goal.formula);
  const monitored = withMonitor(system, negation);
  if (!everyPrefixExtends(system)) return { ...monitored, bad: [] };
  return isSettledByPrefixes(negation) ? { ...monitored, justice: [[FALSE]] } : monitored;
}

class Attempt {
  constructor(
    private readonly system: TransitionSystem,
    private readonly goal: Goal,
    private readonly setting: LivenessSetting,
    private readonly safety: Engine,
    private readonly context: EngineContext,
  ) {}

  /** With `level` "none", the method sees every latch. */
  run(level: SimplifyLevel): Outcome {
    const { system, goal, context } = this;
    const searches = this.setting.method === 'lasso';
    const finding = searches ? this.search(level) : this.reduce(level);
    if (typeof finding === 'string') return { verdict: finding };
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
    return this.run('none');
  }

  private search(level: SimplifyLevel): Finding {
    const { system, goal, setting, context } = this;
    const negation = 'formula' in goal ? negatedNormalForm(goal.formula) : undefined;
    // As justice properties, the signals that matter are carried through simplification.
    const justice = negation
      ? [system.fairness, atomsOf(negation)]
      : asJustice(system, goal).justice;
    const carrier = withImpliedConstraints(
      { ...system, bad: [], justice, fairness: [] },
      context.solvers,
    );
    // The latch that stands for reset functions delays loops, which would falsify the bounds.
    const way = this.hasResetFunctions() ? identity(carrier) : this.simplified(carrier, level);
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

  private reduce(level: SimplifyLevel): Finding {
    const { system, goal, setting, context } = this;
    const way = this.simplified(
      withImpliedConstraints(asJustice(system, goal), context.solvers),
      level,
    );
    // A monitor's latches can delay a loop too, and counting rounds bounds no lasso at all.
    const keepsBounds = setting.method === 'l2s' && 'justice' in goal && !this.hasResetFunctions();
    const inner: EngineContext = {
      ...context,
      invariants: [],
      report: ({ bound, stage }) => context.report(keepsBounds ? { bound, stage } : { stage }),
    };
    const check = (reduced: TransitionSystem): Outcome => {
      const back = wayBack(simplify(reduced, level === 'none' ? level : 'quick', context));
      const outcome = this.safety.run(back.system, inner);
      return outcome.verdict === 'safe' ? { verdict: 'safe' } : liftOutcome(back, outcome);
    };
    const stabilisation = findStabilisation(way.system, context.solvers);
    const decide = setting.method === 'l2s' ? decideBySavingState : decideByCounting;
    const finding = decide(
      withOrbit(way.system, context.checkpoint),
      stabilisation,
      check,
      context,
    );
    if (typeof finding === 'string') return finding;
    return { ...finding, trace: cutDown(system, way.liftTrace(finding.trace)) };
  }

  private simplified(system: TransitionSystem, level: SimplifyLevel): Transformation {
    return level === 'none' ? identity(system) : wayBack(simplify(system, level, this.context));
  }

  private hasResetFunctions(): boolean {
    return this.system.reset.some((_, latch) => hasResetFunction(this.system, latch));
  }
}

/** An engine for the goal. Unlike others it takes the user's system as it is. */
export function livenessEngine(goal: Goal, setting: LivenessSetting, safety: Engine): Engine {
  return {
    description: livenessLabel(setting),
    options: safety.options,
    usesCadical: safety.usesCadical,
    run: (system, context) =>
      new Attempt(system, goal, setting, safety, context).run(setting.simplify),
  };
}
