import { TRUE } from '../aig/literal.js';
import { latchLits } from '../aig/netlist.js';
import type { GateCnf } from '../system/gate-cnf.js';
import { markInfluence } from '../system/influence.js';
import { removeResetFunctions } from '../system/reset-functions.js';
import { compose, type Transformation } from '../system/transformation.js';
import { systemOf, type TransitionSystem } from '../system/transition-system.js';
import { findConstantLatches } from './constant-latches.js';
import { findEqualSignals, type PassContext, type Scope } from './correspondence.js';
import { type DefinedInputs, defineInputs, restoreInputs } from './define-inputs.js';
import {
  extractConstraints,
  type ExtractedConstraints,
  foldConstraints,
} from './extract-constraints.js';
import { type FreedResets, freeResets, restoreResets } from './free-resets.js';
import { reduce, type Reduction, transformationOf } from './reduction.js';

export const SIMPLIFY_LEVELS = ['none', 'quick', 'full'] as const;

/**
 * `quick` takes linear time; `full` adds the passes that call a SAT solver. `for-induction` is `full`
 * without the merging of signals that are equal only in reachable states. Such a merge changes
 * what the other states do, and a property may then be k-inductive for no k.
 */
export type SimplifyLevel = (typeof SIMPLIFY_LEVELS)[number] | 'for-induction';

type Pass = Reduction | FreedResets | ExtractedConstraints | DefinedInputs;

/** Plain data, so that it can cross threads. */
export interface Simplification {
  readonly original: TransitionSystem;
  readonly reductions: readonly Pass[];
  /** It has the original's properties in their order, and no reset function. */
  readonly system: TransitionSystem;
  /** That system's compact clauses, if it has one property and several engines will want them. */
  readonly encoding?: GateCnf;
}

/**
 * What a SAT pass may spend, in propagations, once such passes have removed this share of the circuit.
 * A core does five to ten million a second.
 */
const budgetAfter = (gain: number): number => 3e6 + Math.min(8e7 * gain, 1.6e7);

const isTrivial = (system: TransitionSystem): boolean =>
  system.justice.length === 0 && system.bad.every((lit) => lit <= TRUE);

export function simplify(
  original: TransitionSystem,
  level: SimplifyLevel,
  context: PassContext,
): Simplification {
  let system = systemOf(removeResetFunctions(original).system);
  const reductions: Pass[] = [];
  const rewrite = (pass: Pass | undefined): void => {
    context.checkpoint();
    if (!pass) return;
    reductions.push(pass);
    system = pass.system;
  };
  const apply = (reduction: Reduction): boolean => {
    const isSmaller = reduction.system.aig.size < system.aig.size;
    rewrite(isSmaller ? reduction : undefined);
    return isSmaller;
  };
  // Folding constants leaves gates that nothing reads.
  const hasUnread = (): boolean => markInfluence(system).includes(0, 1);
  const applyAndSweep = (reduction: Reduction): boolean =>
    apply(reduction) && hasUnread() && apply(reduce(system));
  const merge = (scope: Scope, unmerged: number): boolean => {
    const budget = (merged: number): number =>
      budgetAfter(1 - (system.aig.size - merged) / unmerged);
    const equal = isTrivial(system) ? undefined : findEqualSignals(system, scope, context, budget);
    if (equal)
      applyAndSweep(reduce(system, equal, scope === 'gates' ? 'combinational' : 'sequential'));
    return equal !== undefined;
  };
  if (level !== 'none') {
    apply(reduce(system));
    if (system.justice.length === 0) {
      rewrite(freeResets(system));
      if (system.bad.length === 1) rewrite(extractConstraints(system));
      rewrite(defineInputs(system));
    }
    const constants = findConstantLatches(system, context.checkpoint);
    const isAnyConstant = latchLits(system).some((lit) => constants[lit >> 1] !== lit);
    if (isAnyConstant || hasUnread()) applyAndSweep(reduce(system, constants));
  }
  if (level === 'full' || level === 'for-induction') {
    const { size } = system.aig;
    const isTractable = merge('latches', size);
    merge('gates', size);
    // An induction over all signals is harder than the one over latches.
    if (isTractable && level === 'full') merge('signals', size);
  }
  return { original: systemOf(original), reductions, system };
}

function undo(pass: Pass): Transformation {
  switch (pass.kind) {
    case 'reduction':
      return transformationOf(pass);
    case 'freed resets':
      return restoreResets(pass);
    case 'extracted constraints':
      return foldConstraints(pass);
    case 'defined inputs':
      return restoreInputs(pass);
  }
}

export function wayBack({ original, reductions }: Simplification): Transformation {
  return reductions.map(undo).reduce(compose, removeResetFunctions(original));
}
