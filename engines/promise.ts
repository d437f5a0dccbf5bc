// The factor on the share of a member of the portfolio, from what it has done so far. Each rule
// says what an engine's successful runs look like; the numbers come from runs of single engines.

export interface Observation {
  /** How long the member has worked. */
  readonly seconds: number;
  readonly bound: number;
  readonly stage: string;
  readonly statistics: Readonly<Record<string, number>>;
}

/** The stage of a member that has found a bug, and has only to check it. */
export const REPLAYING: string = 'replaying a bug';

/** About 1 below `half`, and falling fast above it. */
const fading = (count: number, half: number): number => 1 / (1 + (count / half) ** 2);

/** 1 from `full` on, and falling fast below it. */
const rising = (count: number, full: number): number => Math.min(1, (count / full) ** 2);

/** 1 at `perSecond` or faster. The first half second is for setting up. */
const pace = (count: number, seconds: number, perSecond: number): number =>
  Math.min(1, (count + 1) / (perSecond * Math.max(seconds - 0.5, 0.001)));

const RULES: Readonly<Record<string, (seen: Observation) => number>> = {
  // Where a single step is hard, it takes few obligations a second, and needs too many. A huge
  // circuit falls to it at once or not for long, and so does one that holds it in its first frames.
  ic3: ({ seconds, bound, statistics: { obligations = 0, variables = 1 } }) =>
    Math.max(
      Math.min(pace(obligations, seconds, 150), 10_000 / variables) * rising(bound + 2, 13),
      0.12,
    ),
  // It wins with few lemmas, however long each takes. Every query assumes all latches.
  car: ({ statistics: { lemmas = 0, latches = 0 } }) =>
    Math.max(4.5 * fading(lemmas, 200) * fading(latches, 4000), 0.3),
  // Most bugs are shallow, and `sim` finds most of the others sooner.
  bmc: ({ bound }) => Math.max(2 * fading(bound, 15), 0.4),
  // Its diagrams either stay small, and it is soon done, or they grow with each step.
  bdd: ({ seconds, bound }) => Math.max(5 * pace(bound, seconds, 30) * fading(seconds, 4), 0.5),
  // It wins when many images follow from a short unrolling.
  itp: ({ seconds, statistics: { k = 0, images = 0 } }) =>
    Math.max(2 * fading(k, 6) * pace(images, seconds, 3), 0.14),
  // On circuits that are alike, it relates thousands of signals a second once it has their guards.
  'ec-lor': ({ seconds, statistics: { relations = 0 } }) =>
    Math.max(
      Math.min(relations / 500, pace(relations, seconds, 800)) * fading(seconds, 10),
      0.2 * fading(seconds, 4),
      0.016,
    ),
  kind: ({ seconds, statistics: { k = 0 } }) =>
    Math.max(fading(k, 50) * pace(k, seconds, 10), 0.15),
};

/** Always above 0. */
export function promiseOf(engine: string, seen: Observation): number {
  if (seen.stage === REPLAYING) return 1000;
  return RULES[engine]?.(seen) ?? 1;
}
