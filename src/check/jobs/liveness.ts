import { livenessEngine } from '../../../engines/liveness/liveness.js';
import type { Goal, LivenessSetting } from '../../../engines/liveness/settings.js';
import { loadEngine } from '../../../engines/registry.js';
import { replay } from '../../evidence/replay.js';
import { checkCounterexample } from '../../ltl/counterexample.js';
import type { TransitionSystem } from '../../system/transition-system.js';
import { EvidenceError } from '../errors.js';
import type { JobContext } from '../threads/serve.js';
import { engineContext, type EngineInput, solversFor } from './context.js';
import { type Finding, isVacuous } from './finding.js';

export interface LivenessInput extends EngineInput {
  readonly entry: LivenessSetting;
  readonly liveness: Goal;
  /** Its place in the run's list. */
  readonly goal: number;
}

export async function decideLiveness(
  input: LivenessInput,
  { system }: { readonly system: TransitionSystem },
  job: JobContext,
): Promise<Finding> {
  const { entry, liveness, goal } = input;
  const engine = livenessEngine(liveness, entry, await loadEngine(entry.engine));
  const outcome = engine.run(system, await engineContext(engine, entry.options, input, job));
  if (outcome.verdict === 'unknown') return outcome;
  if (outcome.verdict === 'safe') {
    return {
      verdict: 'safe',
      goals: [goal],
      isVacuous: await isVacuous(system, solversFor(input, job)),
    };
  }
  const { trace } = outcome;
  const check =
    'formula' in liveness
      ? checkCounterexample(system, liveness.formula, trace)
      : replay(system, trace, `j${liveness.justice}`, job.checkpoint);
  if (!check.valid) {
    throw new EvidenceError(`the witness of ${engine.description} is invalid: ${check.reason}`);
  }
  const failure = { goal, depth: trace.inputs.length - 1, loopStart: check.loopStart };
  return { verdict: 'unsafe', trace, failures: [failure] };
}
