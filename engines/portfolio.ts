import type { SimplifyLevel } from '../src/simplify/simplify.js';

export interface PortfolioEntry {
  readonly engine: string;
  readonly options: Readonly<Record<string, string>>;
  readonly simplify: SimplifyLevel;
  /** Its weight when there are more entries than jobs. */
  readonly share: number;
  /** For so many seconds of its first work, its share is 10 instead. */
  readonly sprint?: number;
  /** The seconds that it waits before it competes for a busy job. */
  readonly startAfter: number;
}

// prettier-ignore
const ENTRIES: readonly PortfolioEntry[] = [
  // Most circuits fall to a first attempt that spends nothing on preparation.
  { engine: 'ic3', options: { encoding: 'plain', search: 'exact' }, simplify: 'quick', share: 1, sprint: 0.5, startAfter: 0 },
  { engine: 'ic3', options: {}, simplify: 'full', share: 10, startAfter: 0.25 },
  { engine: 'bmc', options: { shortest: 'off' }, simplify: 'quick', share: 1.5, sprint: 0.3, startAfter: 0.4 },
  { engine: 'sim', options: { lookahead: '20' }, simplify: 'quick', share: 0.5, sprint: 0.25, startAfter: 0.7 },
];

/** The engine settings that run together on a safety property, the most useful first. */
export function portfolioFor(jobs: number): readonly PortfolioEntry[] {
  return ENTRIES.slice(0, Math.max(jobs, 4));
}
