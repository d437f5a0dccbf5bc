import type { Checkpoint } from '../../src/sat/solver.js';
import { Stepper, type Trace } from '../../src/system/trace.js';
import type { TransitionSystem } from '../../src/system/transition-system.js';

/**
 * A loop that was found on some of the latches need not close on the others. This repeats the
 * inputs from `loopStart` on until it does, or gives undefined if that takes over `maxSteps` steps.
 */
export function closeLasso(
  system: TransitionSystem,
  trace: Trace,
  loopStart: number,
  maxSteps: number,
  checkpoint: Checkpoint,
): Trace | undefined {
  const [stem, loop] = [trace.inputs.slice(0, loopStart), trace.inputs.slice(loopStart)];
  const maxRounds = Math.floor((maxSteps - stem.length) / loop.length);
  const walk = (stepper: Stepper, vectors: readonly Uint8Array[]): Stepper => {
    for (const inputs of vectors) {
      checkpoint();
      stepper.evaluate(inputs);
      stepper.advance();
    }
    return stepper;
  };
  const afterStem = (): Stepper => walk(new Stepper(system, trace.initial), stem);
  const isAt = (stepper: Stepper, state: Uint8Array): boolean =>
    Buffer.compare(stepper.state, state) === 0;

  // Brent's cycle detection stores one state, and overshoots by less than a factor of three.
  const scout = afterStem();
  let mark = scout.state.slice();
  let period = 1;
  for (let rounds = 1, patience = 1; !isAt(walk(scout, loop), mark); rounds++, period++) {
    if (rounds > 3 * maxRounds) return undefined;
    if (period < patience) continue;
    mark = scout.state.slice();
    patience *= 2;
    period = 0;
  }

  const [behind, ahead] = [afterStem(), afterStem()];
  let rounds = 0;
  for (; rounds < period || !isAt(ahead, behind.state); rounds++) {
    walk(ahead, loop);
    if (rounds >= period) walk(behind, loop);
  }
  if (rounds > maxRounds) return undefined;
  const repeated = Array.from({ length: rounds * loop.length }, (_, i) => loop[i % loop.length]);
  return { initial: trace.initial, inputs: stem.concat(repeated) };
}
