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

const ENTRIES: readonly PortfolioEntry[] = [
  { engine: 'ic3', options: {}, simplify: 'full', share: 4, startAfter: 0 },
  { engine: 'bmc', options: {}, simplify: 'quick', share: 1, startAfter: 0.3 },
];

/** The engine settings that run together on a safety property, the most useful first. */
export function portfolioFor(jobs: number): readonly PortfolioEntry[] {
  return ENTRIES.slice(0, Math.max(jobs, 2));
}
