// Which engine settings race on a goal.
import {
  type LivenessSetting,
  livenessLabel,
  livenessPortfolio,
  livenessSetting,
} from '../../engines/liveness/settings.js';
import { type PortfolioEntry, portfolioFor } from '../../engines/portfolio.js';
import { type EngineSpec, PORTFOLIO } from './engine-spec.js';
import type { Goal } from './goals.js';
import type { Settings } from './settings.js';

export type Entry = PortfolioEntry | (PortfolioEntry & LivenessSetting);

/** The engine that finds an invariant for a property that another has proved without one. */
export const INVARIANT_ENGINE: string = 'ic3';

/** The name under which the entry's results are reported. */
export const nameOf = (entry: Entry): string =>
  'method' in entry ? livenessLabel(entry) : entry.engine;

/** These look for bugs only, and gain less from full simplification than it costs. */
const BUG_HUNTERS: readonly string[] = ['bmc', 'sim'];

function alone(spec: EngineSpec, settings: Settings): PortfolioEntry {
  const simplify = settings.simplify ?? (BUG_HUNTERS.includes(spec.engine) ? 'quick' : 'full');
  return { ...spec, simplify, share: 1, startAfter: 0 };
}

export function entriesFor(
  { liveness, provedBy }: Goal,
  jobs: number,
  settings: Settings,
): Entry[] {
  const { spec, simplify, encoding, liveness: method } = settings;
  if (liveness) {
    const choices = { simplify, encoding, method };
    if (spec.engine === PORTFOLIO) return livenessPortfolio(liveness, jobs, choices);
    return [{ ...livenessSetting(liveness, { ...spec, ...choices }), share: 1, startAfter: 0 }];
  }
  if (provedBy) return [alone({ engine: INVARIANT_ENGINE, options: {} }, settings)];
  if (spec.engine !== PORTFOLIO) return [alone(spec, settings)];
  return portfolioFor(jobs).map((entry) => ({ ...entry, simplify: simplify ?? entry.simplify }));
}
