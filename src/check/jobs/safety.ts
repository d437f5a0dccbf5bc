// Runs an engine on some of a run's safety goals, and sees what else its answer decides.
import { liftOutcome } from '../../../engines/engine.js';
import type { PortfolioEntry } from '../../../engines/portfolio.js';
import { loadEngine } from '../../../engines/registry.js';
import { FALSE, type Lit } from '../../aig/literal.js';
import { replayAll } from '../../evidence/replay.js';
import { reduce, transformationOf } from '../../simplify/reduction.js';
import { type Simplification, wayBack } from '../../simplify/simplify.js';
import { SystemBuilder } from '../../system/system-builder.js';
import type { Trace } from '../../system/trace.js';
import { identity } from '../../system/transformation.js';
import { type TransitionSystem, withBad } from '../../system/transition-system.js';
import { EvidenceError } from '../errors.js';
import type { JobContext } from '../threads/serve.js';
import { engineContext, type EngineInput, solversFor } from './context.js';
import { type Failure, type Finding, isVacuous } from './finding.js';
import { clausesInCone, clausesOfProof } from './invariants.js';

/** Safety goal number k is the k-th bad literal, in the original system and in the simplified. */
export interface SafetyInput extends EngineInput {
  readonly entry: PortfolioEntry;
  /** The engine is to decide whether any of these fails. */
  readonly targets: readonly number[];
  /** The targets, and then all others that are undecided. */
  readonly open: readonly number[];
  readonly wantsProof: boolean;
  readonly sharesInvariants: boolean;
}

export interface SafetyShared {
  readonly simplification: Simplification;
  readonly invariants: readonly Int32Array[];
}

/** The system with one bad literal, true if any of these is. Inputs and latches keep their numbers. */
function withAnyBad(system: TransitionSystem, bad: readonly Lit[]): TransitionSystem {
  if (bad.length === 1) return withBad(system, bad);
  const builder = new SystemBuilder();
  builder.bad = [builder.aig.any(bad.map(builder.embed(system)))];
  return builder.build();
}

/** The open goals that the trace refutes, of which one must be a target. */
function replayed(
  system: TransitionSystem,
  trace: Trace,
  input: SafetyInput,
  job: JobContext,
): Failure[] {
  const { targets, open, entry } = input;
  const replays = replayAll(
    system,
    trace,
    open.map((goal) => `b${goal}`),
    job.checkpoint,
  );
  const first = replays[0];
  if (!first.valid && !replays.slice(0, targets.length).some(({ valid }) => valid)) {
    throw new EvidenceError(`the witness of ${entry.engine} is invalid: ${first.reason}`);
  }
  return replays.flatMap((each, i) => (each.valid ? [{ goal: open[i], depth: each.depth }] : []));
}

export async function decideSafety(
  input: SafetyInput,
  { simplification, invariants }: SafetyShared,
  job: JobContext,
): Promise<Finding> {
  const { entry, targets, open } = input;
  const { system, original } = simplification;
  const engine = await loadEngine(entry.engine);
  const context = await engineContext(engine, entry.options, input, job);

  const sought = new Set(targets.map((goal) => system.bad[goal]));
  const whole = withAnyBad(system, [...sought]);
  const cone = system.bad.length > 1 && entry.simplify !== 'none' ? reduce(whole) : undefined;
  const way = cone ? transformationOf(cone) : identity(whole);
  const known = cone ? clausesInCone(invariants, cone) : invariants;
  const outcome = liftOutcome(way, engine.run(way.system, { ...context, invariants: known }));

  if (outcome.verdict === 'unknown') return outcome;
  if (outcome.verdict === 'unsafe') {
    const trace = wayBack(simplification).liftTrace(outcome.trace);
    return { verdict: 'unsafe', trace, failures: replayed(original, trace, input, job) };
  }
  const { proof } = outcome;
  return {
    verdict: 'safe',
    goals: open.filter((goal) => sought.has(system.bad[goal]) || system.bad[goal] === FALSE),
    isVacuous: await isVacuous(original, solversFor(input, job)),
    proof: input.wantsProof ? proof : undefined,
    invariants: proof && input.sharesInvariants ? clausesOfProof(proof, system) : undefined,
  };
}
