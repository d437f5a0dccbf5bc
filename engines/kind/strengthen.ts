import { type Lit, literalOf, TRUE } from '../../src/aig/literal.js';
import { findEqualSignals, type PassContext } from '../../src/simplify/correspondence.js';
import { SystemBuilder } from '../../src/system/system-builder.js';
import type { TransitionSystem } from '../../src/system/transition-system.js';

export interface Strengthened {
  /** The same inputs, latches and properties, with the gates of the invariant added. */
  readonly system: TransitionSystem;
  readonly invariant: Lit;
}

/** As many as simplification would spend on merging these signals. */
const PROPAGATIONS: number = 3e6;

/** Invariant strengthening (section 14.8): the constants and equalities that induction proves. */
export function strengthen(system: TransitionSystem, context: PassContext): Strengthened {
  const representatives = findEqualSignals(system, 'signals', context, () => PROPAGATIONS);
  if (!representatives) return { system, invariant: TRUE };
  const builder = new SystemBuilder();
  const translate = builder.embedWhole(system);
  const equalities = representatives.map((lit, v) =>
    builder.aig.same(translate(literalOf(v)), translate(lit)),
  );
  const built = builder.buildKeeping([builder.aig.all(equalities)]);
  return { system: built.system, invariant: built.signals[0] };
}
