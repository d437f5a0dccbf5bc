import { FALSE, type Lit, TRUE } from '../aig/literal.js';
import { inputLits, latchLit, latchLits } from '../aig/netlist.js';
import { type Proof, ProofBuilder } from './proof.js';
import { SystemBuilder } from './system-builder.js';
import { identity, type Transformation } from './transformation.js';
import { hasResetFunction, type TransitionSystem } from './transition-system.js';

/**
 * Lets each latch with a reset function start anywhere, and constrains it to equal that function
 * while a new last latch says that this is the first step.
 */
export function removeResetFunctions(system: TransitionSystem): Transformation {
  const affected = Array.from(system.reset.keys()).filter((i) => hasResetFunction(system, i));
  if (affected.length === 0) return identity(system);

  const builder = new SystemBuilder();
  builder.embedWhole(system);
  const first = builder.addLatch(TRUE);
  builder.setNext(first, FALSE);
  const resets = affected.map((i) => builder.aig.same(builder.latches[i], builder.reset[i]));
  builder.constraints.push(builder.aig.implies(first, builder.aig.all(resets)));
  for (const i of affected) builder.reset[i] = builder.latches[i];

  function liftProof(proof: Proof): Proof {
    const lifted = new ProofBuilder(system);
    const { aig } = lifted;
    const isFirst = aig.addLeaf();
    lifted.addHistory({ lit: isFirst, next: FALSE, reset: TRUE });
    const isReset = (i: number): Lit =>
      aig.same(latchLit(system, i), lifted.signal(system.reset[i]));
    lifted.claim(aig.implies(isFirst, aig.all(affected.map(isReset))));
    lifted.claim(lifted.adopt(proof, inputLits(system), latchLits(system).concat(isFirst)));
    return lifted.build();
  }

  return {
    system: builder.build(),
    liftTrace: ({ initial, inputs }) => ({ initial: initial.slice(0, system.latchCount), inputs }),
    liftProof,
  };
}
