import type { Goal as LivenessGoal } from '../../engines/liveness/settings.js';
import type { Circuit } from '../aiger/circuit.js';
import { indexOfId, isJustice, propertyIds, propertyName } from '../evidence/property-id.js';
import { InputError } from '../io/input-error.js';
import { suggestion } from '../io/suggest.js';
import { quoted } from '../io/text.js';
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

/** An id hides a name that is spelt like it. A name stands for all the properties that bear it. */
function select(circuit: Circuit, file: string, wanted: readonly string[]): string[] {
  const ids = propertyIds(circuit);
  if (ids.length === 0) {
    const cause = 'the circuit has no property: no bad state, justice property or output';
    throw InputError.inFile(file, undefined, `${cause}; --ltl can state one`);
  }
  if (wanted.length === 0) return ids;
  const known = new Set(ids);
  const chosen = wanted.flatMap((word) => {
    const matches = known.has(word)
      ? [word]
      : ids.filter((id) => propertyName(circuit, id) === word);
    if (matches.length > 0) return matches;
    const names = ids.flatMap((id) => propertyName(circuit, id) ?? []);
    const all = ids.length <= 6 ? ids.join(', ') : `${ids[0]} to ${ids.at(-1)}`;
    const hint = (/^[bj]\d+$/.test(word) ? '' : suggestion(word, names)) || `: it has ${all}`;
    throw InputError.inFile(file, undefined, `no property is called ${quoted(word)}${hint}`);
  });
  const isChosen = new Set(chosen);
  return ids.filter((id) => isChosen.has(id));
}

export async function goalsOf(circuit: Circuit, file: string, settings: Settings): Promise<Goal[]> {
  const { ltl, properties = [] } = settings;
  if (ltl !== undefined) {
    const { parseFormula } = await import('../ltl/parse.js');
    return [{ index: 0, id: 'j0', name: ltl, liveness: { formula: parseFormula(ltl, circuit) } }];
  }
  return select(circuit, file, properties).map((id, index) => ({
    index,
    id,
    name: propertyName(circuit, id) ?? id,
    liveness: isJustice(id) ? { justice: indexOfId(id) } : undefined,
  }));
}
