import { type Lit, TRUE } from '../aig/literal.js';
import { inputLits, latchLits } from '../aig/netlist.js';
import { ProofBuilder } from './proof.js';
import { removeResetFunctions } from './reset-functions.js';
import { SystemBuilder } from './system-builder.js';
import { Stepper } from './trace.js';
import { compose, type Transformation } from './transformation.js';
import type { TransitionSystem } from './transition-system.js';

export interface Stuttering extends Transformation {
  /** True in a step of the original system, false in a step that holds every latch. */
  readonly moves: Lit;
}

/**
 * Lets a system stay in any state (MakeStutter), so that the states reachable in n steps are those
 * reachable in at most n. It moves when a new last input is 1 and the constraints hold. A stutter
 * step is always legal, so the result has no constraints: they become a part of each bad literal.
 */
export function addStuttering(original: TransitionSystem): Stuttering {
  if (original.justice.length > 0) throw new Error('stuttering would add loops to a justice check');
  // A reset function may read the first step's inputs, and a stutter step would part the two.
  const plain = removeResetFunctions(original);
  const stuttering = holdLatches(plain.system);
  return { ...compose(plain, stuttering), moves: stuttering.moves };
}

function holdLatches(original: TransitionSystem): Stuttering {
  const builder = new SystemBuilder();
  const { aig } = builder;
  const translate = builder.embed(original);
  const legal = aig.all(builder.constraints);
  const moving = aig.and(builder.addInput(), legal);
  builder.latches.forEach((latch, i) => {
    builder.setNext(latch, aig.mux(moving, builder.next[i], latch));
  });
  builder.constraints = [];
  builder.bad = original.bad.map((bad) => aig.and(translate(bad), legal));
  const { system, signals } = builder.buildKeeping([moving]);
  const [moves] = signals;

  return {
    system,
    moves,
    liftTrace({ initial, inputs }) {
      const stepper = new Stepper(system, initial);
      const kept = inputs.filter((vector, step) => {
        stepper.evaluate(vector);
        stepper.advance();
        return stepper.value(moves) || step === inputs.length - 1;
      });
      return { initial, inputs: kept.map((vector) => vector.slice(0, original.inputCount)) };
    },
    liftProof(proof) {
      const lifted = new ProofBuilder(original);
      lifted.claim(lifted.adopt(proof, [...inputLits(original), TRUE], latchLits(original)));
      return lifted.build();
    },
  };
}
