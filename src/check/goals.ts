import type { Goal as LivenessGoal } from '../../engines/liveness/settings.js';
import type { Circuit } from '../aiger/circuit.js';
import { indexOfId, isJustice, propertyName } from '../evidence/property-id.js';
import { selectProperties } from '../evidence/select-properties.js';
import type { Trace } from '../system/trace.js';
import type { Settings } from './settings.js';
import type { PropertyResult, Reason } from './types.js';

export type Author = Pick<PropertyResult, 'engine' | 'statistics'>;

/** A property to be decided, and what the run knows of it so far. */
export interface Goal {
  /** Its place in the run's list, where the safety goals come first. */
  readonly index: number;
  readonly id: string;
  readonly name: string;
  /** Absent for a safety property. */
  readonly liveness?: LivenessGoal;
  /** Set once it is safe or unsafe. */
  result?: PropertyResult;
  trace?: Trace;
  /** The deepest bound, and who reached it. */
  cleared?: Author & { readonly bound: number };
  /** The engine that proved it without the invariant that a certificate needs. */
  provedBy?: Author;
  /** Set when no engine is left to try. */
  reason?: Reason;
}

export const isOpen = (goal: Goal): boolean => !goal.result && !goal.reason;
export const boundOf = (goal: Goal): number => goal.cleared?.bound ?? -1;

export async function goalsOf(circuit: Circuit, file: string, settings: Settings): Promise<Goal[]> {
  const { ltl, properties = [] } = settings;
  if (ltl !== undefined) {
    const { parseFormula } = await import('../ltl/parse.js');
    return [{ index: 0, id: 'j0', name: ltl, liveness: { formula: parseFormula(ltl, circuit) } }];
  }
  return selectProperties(circuit, file, properties).map((id, index) => ({
    index,
    id,
    name: propertyName(circuit, id) ?? id,
    liveness: isJustice(id) ? { justice: indexOfId(id) } : undefined,
  }));
}
