// Two ways from one justice property to one bad literal. Both add inputs and latches after the
// system's own, and keep its steps, so a path of theirs is cut down to a path of the system.
import { FALSE, type Lit, not, TRUE } from '../../src/aig/literal.js';
import { SystemBuilder } from '../../src/system/system-builder.js';
import type { TransitionSystem } from '../../src/system/transition-system.js';
import type { Stabilisation } from './stabilisation.js';

interface Draft {
  readonly builder: SystemBuilder;
  readonly justice: readonly Lit[];
  /** The step agrees with the stabilisation. */
  readonly isStable: Lit;
}

/** A copy of the system, whose bad literals are kept to become part of the new one. */
function draftOf(system: TransitionSystem, { steady, settled }: Stabilisation): Draft {
  const builder = new SystemBuilder();
  const { aig, latches, next } = builder;
  const translate = builder.embed(system);
  builder.bad = system.bad.map(translate);
  const facts = steady.map((i) => aig.same(latches[i], next[i])).concat(settled.map(translate));
  return { builder, justice: system.justice[0].map(translate), isStable: aig.all(facts) };
}

function finish(builder: SystemBuilder, bad: Lit): TransitionSystem {
  builder.bad = [builder.aig.any(builder.bad.concat(bad))];
  return builder.build();
}

/**
 * Liveness-to-safety (Biere, Artho and Schuppan, FMICS 2002). An input picks the loop's first step,
 * whose state is saved. A step is bad if it leads back there and every justice literal has held.
 */
export function livenessToSafety(
  system: TransitionSystem,
  stabilisation: Stabilisation,
): TransitionSystem {
  const { builder, justice, isStable } = draftOf(system, stabilisation);
  const { aig, latches, next } = builder;
  const wasInLoop = builder.addLatch();
  const inLoop = aig.or(wasInLoop, builder.addInput());
  const startsLoop = aig.and(inLoop, not(wasInLoop));
  builder.setNext(wasInLoop, inLoop);
  builder.constraints.push(aig.implies(inLoop, isStable));

  let closes = inLoop;
  const steady = new Set(stabilisation.steady);
  for (let i = 0; i < system.latchCount; i++) {
    if (steady.has(i)) continue;
    const copy = builder.addLatch();
    const saved = aig.mux(startsLoop, latches[i], copy);
    builder.setNext(copy, saved);
    closes = aig.and(closes, aig.same(saved, next[i]));
  }
  for (const lit of justice) {
    const seenBefore = builder.addLatch();
    const seen = aig.or(seenBefore, aig.and(inLoop, lit));
    builder.setNext(seenBefore, seen);
    closes = aig.and(closes, seen);
  }
  return finish(builder, closes);
}

/**
 * The system of k-liveness (Claessen and Sörensson, FMCAD 2012). A round ends when every justice
 * literal has held. A step is bad if it ends more than `k` rounds in a row of stable steps.
 */
export function countRounds(
  system: TransitionSystem,
  stabilisation: Stabilisation,
  k: number,
): TransitionSystem {
  const { builder, justice, isStable } = draftOf(system, stabilisation);
  const { aig } = builder;
  const seenBefore = justice.map(() => (justice.length > 1 ? builder.addLatch() : FALSE));
  const seen = justice.map((lit, i) => aig.and(isStable, aig.or(seenBefore[i], lit)));
  const endsRound = aig.and(isStable, aig.all(seen));
  seenBefore.forEach((latch, i) => {
    if (latch !== FALSE) builder.setNext(latch, aig.and(seen[i], not(endsRound)));
  });

  // The count is unary, so that "at least n rounds" is one literal in a lemma.
  let reached = TRUE;
  for (let n = 0; n < k; n++) {
    const latch = builder.addLatch();
    builder.setNext(latch, aig.and(isStable, aig.or(latch, aig.and(reached, endsRound))));
    reached = latch;
  }
  return finish(builder, aig.and(reached, endsRound));
}
