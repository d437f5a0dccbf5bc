/** The names of one kind of port of a circuit, by position. */
export type PortNames = readonly (string | undefined)[];

export interface Pairing {
  /** Positions in the first and in the second circuit, in the order of the first. */
  readonly pairs: readonly (readonly [number, number])[];
  /** The ports of each circuit that have no partner. */
  readonly unpaired: readonly [readonly number[], readonly number[]];
}

/** Where each name stands, unless several ports bear it. */
function positionsOf(names: PortNames): Map<string, number | undefined> {
  const positions = new Map<string, number | undefined>();
  names.forEach((name, i) => {
    if (name !== undefined) positions.set(name, positions.has(name) ? undefined : i);
  });
  return positions;
}

/** Pairs ports by name, and the rest in their order if each side has as many left. */
export function pairPorts(first: PortNames, second: PortNames): Pairing {
  const inSecond = positionsOf(second);
  const partners = new Map<number, number>();
  for (const [name, i] of positionsOf(first)) {
    const j = inSecond.get(name);
    if (i !== undefined && j !== undefined) partners.set(i, j);
  }
  const taken = new Set(partners.values());
  const left = [...first.keys()].filter((i) => !partners.has(i));
  const right = [...second.keys()].filter((j) => !taken.has(j));
  const isEven = left.length === right.length;
  if (isEven) left.forEach((i, k) => partners.set(i, right[k]));
  const pairs = [...partners].sort((a, b) => a[0] - b[0]);
  return { pairs, unpaired: isEven ? [[], []] : [left, right] };
}
