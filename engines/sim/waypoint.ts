import type { Trace } from '../../src/system/trace.js';

/** A reachable state, with the genes that led there and the way from an initial state. */
export interface Waypoint {
  readonly column: Uint8Array;
  /** At most this many steps lead here. */
  readonly depth: number;
  /** Absent for an initial state. */
  readonly leg?: Leg;
}

/** A stretch of a path: what one lane did, or input vectors that a solver found. */
export type Leg = { readonly from: Waypoint } & (Run | { readonly inputs: Trace['inputs'] });

export interface Run {
  readonly lane: number;
  readonly firstRound: number;
  readonly ticks: number;
}

export const stateOf = ({ column }: Waypoint, latchCount: number): Uint8Array =>
  new Uint8Array(latchCount).map((_, i) => (column[i >> 3] >> (i & 7)) & 1);

/** The path that ends with `last`. `rerun` gives the inputs of a simulated leg. */
export function traceThrough(
  last: Leg,
  latchCount: number,
  rerun: (from: Waypoint, run: Run) => Uint8Array[],
): Trace {
  const legs = [last];
  for (const { from } of legs) if (from.leg) legs.push(from.leg);
  legs.reverse();
  return {
    initial: stateOf(legs[0].from, latchCount),
    inputs: legs.flatMap((leg) => ('inputs' in leg ? leg.inputs : rerun(leg.from, leg))),
  };
}
