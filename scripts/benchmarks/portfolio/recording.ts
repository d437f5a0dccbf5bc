// What each member of the portfolio did on a circuit when it had the core to itself.
import type { PortfolioEntry } from '../../../engines/portfolio.js';
import type { Observation } from '../../../engines/promise.js';
import { formatEngineSpec } from '../../../engines/spec.js';

export interface Solo {
  /** `gave-up` is an end without an answer, and `stopped` the end of the time. */
  readonly end: 'solved' | 'gave-up' | 'stopped';
  readonly seconds: number;
  readonly observations: readonly Observation[];
}

export interface Recording {
  readonly circuit: string;
  /** For each level of simplification: its time, with that of the encoding, and what it left. */
  readonly levels: Readonly<Record<string, { seconds: number; gates: number }>>;
  /** By `nameOf`. */
  readonly solos: Readonly<Record<string, Solo>>;
}

export const nameOf = (member: PortfolioEntry): string =>
  `${formatEngineSpec(member)} ${member.simplify}`;
