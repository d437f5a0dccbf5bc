import { Stepper, type Trace } from '../../src/system/trace.js';
import type { TransitionSystem } from '../../src/system/transition-system.js';
import type { EngineContext, Outcome } from '../engine.js';
import type { Found } from './lasso-search.js';
import { countRounds, livenessToSafety } from './reductions.js';
import type { Stabilisation } from './stabilisation.js';

export type Finding = Found | 'safe' | 'unknown';

/** Decides a system that has one bad literal. */
export type SafetyCheck = (system: TransitionSystem) => Outcome;

/** The path without the inputs and latches that were added after the system's. */
export function cutDown(system: TransitionSystem, { initial, inputs }: Trace): Trace {
  return {
    initial: initial.slice(0, system.latchCount),
    inputs: inputs.map((vector) => vector.slice(0, system.inputCount)),
  };
}

/** The shortest start of a path that ends in a bad step or closes a fair loop. */
function findWitnessIn(system: TransitionSystem, path: Trace): Found | undefined {
  const { initial, inputs } = cutDown(system, path);
  const stepper = new Stepper(system, initial);
  const [justice] = system.justice;
  const lastTrue = justice.map(() => -1);
  const firstVisits = new Map([[stepper.state.join(''), 0]]);
  for (const [step, vector] of inputs.entries()) {
    stepper.evaluate(vector);
    stepper.advance();
    for (const [i, lit] of justice.entries()) if (stepper.value(lit)) lastTrue[i] = step;
    const state = stepper.state.join('');
    const start = firstVisits.get(state) ?? step + 1;
    firstVisits.set(state, start);
    const loops = start <= step && lastTrue.every((last) => last >= start);
    if (loops || system.bad.some((lit) => stepper.value(lit))) {
      const trace = { initial, inputs: inputs.slice(0, step + 1) };
      return { trace, loopStart: loops ? start : undefined };
    }
  }
  return undefined;
}

function findingOf(system: TransitionSystem, outcome: Outcome): Finding | undefined {
  return outcome.verdict === 'unsafe' ? findWitnessIn(system, outcome.trace) : outcome.verdict;
}

/** Looks for a witness of the system's bad literals or of its one justice property. */
export function decideBySavingState(
  system: TransitionSystem,
  stabilisation: Stabilisation,
  check: SafetyCheck,
): Finding {
  const reduced = livenessToSafety(system, stabilisation);
  const finding = findingOf(system, check(reduced));
  if (!finding) throw new Error('the trace of liveness-to-safety holds no witness');
  return finding;
}

/**
 * The same by k-liveness. The engine starts afresh for each k, so k doubles. A path with more
 * rounds than there are states holds a fair loop, so this ends for a failing property too.
 */
export function decideByCounting(
  system: TransitionSystem,
  stabilisation: Stabilisation,
  check: SafetyCheck,
  context: EngineContext,
): Finding {
  for (let k = 0; ; k = 2 * k + 1) {
    context.statistics.k = k;
    const finding = findingOf(system, check(countRounds(system, stabilisation, k)));
    if (finding) return finding;
  }
}
