import type { Proof } from './proof.js';
import type { Trace } from './trace.js';
import type { TransitionSystem } from './transition-system.js';

/** A system made from another, with the way back for evidence about it. */
export interface Transformation {
  readonly system: TransitionSystem;
  liftTrace(trace: Trace): Trace;
  liftProof(proof: Proof): Proof;
}

export function identity(system: TransitionSystem): Transformation {
  return { system, liftTrace: (trace) => trace, liftProof: (proof) => proof };
}

/** `second` must have been made from `first.system`. */
export function compose(first: Transformation, second: Transformation): Transformation {
  return {
    system: second.system,
    liftTrace: (trace) => first.liftTrace(second.liftTrace(trace)),
    liftProof: (proof) => first.liftProof(second.liftProof(proof)),
  };
}
