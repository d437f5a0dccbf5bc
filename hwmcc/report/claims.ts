// Compares what engines and expected results say about one instance.
import type { Claim, Decided, Instance, Verdict } from '../model.js';

export interface Witnessed {
  readonly claim: Claim;
  /** A claim is overruled by a contrary one of the same or a higher rank. */
  readonly rank: number;
}

export interface Conflict {
  /** Absent if the conflict is about the instance as a whole. */
  readonly property?: string;
  /** Who says what, by position in the list of claims. */
  readonly sides: Readonly<Record<Decided, number[]>>;
}

const WHOLE: string = '';

/** All that follows from a claim: a safe circuit has only safe properties, and so on. */
function consequences(
  { verdict, properties = {} }: Claim,
  ids: readonly string[],
): [string, Decided][] {
  const facts = Object.entries(properties);
  if (verdict !== 'unknown') {
    facts.push([WHOLE, verdict]);
    if (verdict === 'safe' || ids.length === 1) for (const id of ids) facts.push([id, verdict]);
  }
  if (Object.values(properties).includes('unsafe')) facts.push([WHOLE, 'unsafe']);
  if (ids.length > 0 && ids.every((id) => properties[id] === 'safe')) facts.push([WHOLE, 'safe']);
  return facts;
}

export const overallVerdict = (claim: Claim, { covers }: Instance): Verdict =>
  consequences(claim, covers).find(([id]) => id === WHOLE)?.[1] ?? 'unknown';

export function conflictsOf(claims: readonly Witnessed[], { covers }: Instance): Conflict[] {
  const sidesOf = new Map<string, Conflict['sides']>();
  claims.forEach(({ claim }, position) => {
    for (const [id, verdict] of consequences(claim, covers)) {
      const sides = sidesOf.get(id) ?? { safe: [], unsafe: [] };
      if (sides[verdict].at(-1) !== position) sides[verdict].push(position);
      sidesOf.set(id, sides);
    }
  });
  const conflicts = [...sidesOf]
    .filter(([, sides]) => sides.safe.length > 0 && sides.unsafe.length > 0)
    .map(([id, sides]) => ({ property: id === WHOLE ? undefined : id, sides }));
  return covers.length > 1 ? conflicts : conflicts.filter(({ property }) => !property);
}

/** The positions of the claims that lose a conflict. In a tie, both sides do. */
export function overruled(
  claims: readonly Witnessed[],
  conflicts: readonly Conflict[],
): Set<number> {
  const rankOf = (side: number[]): number => Math.max(...side.map((each) => claims[each].rank));
  const losers = (side: number[], other: number[]): number[] =>
    rankOf(side) <= rankOf(other) ? side : [];
  return new Set(
    conflicts.flatMap(({ sides: { safe, unsafe } }) => [
      ...losers(safe, unsafe),
      ...losers(unsafe, safe),
    ]),
  );
}
