import { FALSE } from '../aig/literal.js';
import { inputLits, latchLits } from '../aig/netlist.js';
import { ProofBuilder } from './proof.js';
import { SystemBuilder } from './system-builder.js';
import { Stepper } from './trace.js';
import type { Transformation } from './transformation.js';
import type { TransitionSystem } from './transition-system.js';

/**
 * Makes safety a predicate on states: a new last latch is set by a bad step, stays set, and is the
 * one bad literal. The failure comes a step later, and from then on no constraint is demanded.
 */
export function addMonitor(original: TransitionSystem): Transformation {
  const builder = new SystemBuilder();
  const { aig } = builder;
  const translate = builder.embed(original);
  const monitor = builder.addLatch(FALSE);
  builder.setNext(monitor, aig.or(monitor, aig.any(original.bad.map(translate))));
  builder.constraints = builder.constraints.map((constraint) => aig.or(constraint, monitor));
  builder.bad = [monitor];

  return {
    system: builder.build(),
    liftTrace(trace) {
      const initial = trace.initial.slice(0, original.latchCount);
      const stepper = new Stepper(original, initial);
      const failure = trace.inputs.findIndex((vector) => {
        stepper.evaluate(vector);
        stepper.advance();
        return original.bad.some((bad) => stepper.value(bad));
      });
      if (failure < 0) throw new Error('the trace does not set the monitor');
      return { initial, inputs: trace.inputs.slice(0, failure + 1) };
    },
    liftProof(proof) {
      const lifted = new ProofBuilder(original);
      lifted.claim(lifted.adopt(proof, inputLits(original), [...latchLits(original), FALSE]));
      return lifted.build();
    },
  };
}
