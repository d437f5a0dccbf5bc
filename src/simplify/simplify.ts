import { TRUE } from '../aig/literal.js';
import { removeResetFunctions } from '../system/reset-functions.js';
import { compose, type Transformation } from '../system/transformation.js';
import { systemOf, type TransitionSystem } from '../system/transition-system.js';
import { findConstantLatches } from './constant-latches.js';
import { findEqualSignals, type PassContext, type Scope } from './correspondence.js';
import { reduce, type Reduction, transformationOf } from './reduction.js';

export const SIMPLIFY_LEVELS = ['none', 'quick', 'full'] as const;

/** `quick` takes linear time; `full` adds the passes that call a SAT solver. */
export type SimplifyLevel = (typeof SIMPLIFY_LEVELS)[number];

/** Plain data, so that it can cross threads. */
export interface Simplification {
  readonly original: TransitionSystem;
  readonly reductions: readonly Reduction[];
  /** It has the original's properties in their order, and no reset function. */
  readonly system: TransitionSystem;
}

/** Each pass and its budget in propagations, of which a core does about ten million a second. */
const SAT_PASSES: readonly (readonly [Scope, number])[] = [
  ['latches', 3e6],
  ['gates', 3e6],
  ['signals', 4e6],
];

const isTrivial = (system: TransitionSystem): boolean =>
  system.justice.length === 0 && system.bad.every((lit) => lit <= TRUE);

export function simplify(
  original: TransitionSystem,
  level: SimplifyLevel,
  context: PassContext,
): Simplification {
  let system = systemOf(removeResetFunctions(original).system);
  const reductions: Reduction[] = [];
  const apply = (reduction: Reduction): void => {
    context.checkpoint();
    if (reduction.system.aig.size === system.aig.size) return;
    reductions.push(reduction);
    system = reduction.system;
  };
  if (level !== 'none') {
    apply(reduce(system));
    apply(reduce(system, findConstantLatches(system, context.checkpoint)));
    // Folding constants leaves gates that nothing reads.
    apply(reduce(system));
  }
  for (const [scope, budget] of level === 'full' ? SAT_PASSES : []) {
    const equal = isTrivial(system) ? undefined : findEqualSignals(system, scope, context, budget);
    if (!equal) continue;
    apply(reduce(system, equal, scope === 'gates' ? 'combinational' : 'sequential'));
    apply(reduce(system));
  }
  return { original: systemOf(original), reductions, system };
}

export function wayBack({ original, reductions }: Simplification): Transformation {
  return reductions.map(transformationOf).reduce(compose, removeResetFunctions(original));
}
