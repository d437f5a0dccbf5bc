import type { SimplifyLevel } from '../src/simplify/simplify.js';

export interface PortfolioEntry {
  readonly engine: string;
  readonly options: Readonly<Record<string, string>>;
  readonly simplify: SimplifyLevel;
  /** Its weight when there are more entries than jobs, before promise.ts scales it. */
  readonly share: number;
  /** For so many seconds of its first work, its share is 40 instead. */
  readonly sprint?: number;
  /** The seconds that it waits before it competes for a busy job. */
  readonly startAfter: number;
  /** On a circuit with more gates, the wait grows in proportion. */
  readonly largest?: number;
}

function entry(
  engine: string,
  options: PortfolioEntry['options'],
  simplify: SimplifyLevel,
  timing: Partial<Pick<PortfolioEntry, 'share' | 'sprint' | 'startAfter' | 'largest'>> = {},
): PortfolioEntry {
  return { engine, options, simplify, share: 1, startAfter: 30, ...timing };
}

const PLAIN_INDUCTION: PortfolioEntry['options'] = { strengthen: 'off', 'simple-paths': 'off' };

/**
 * These run with any number of jobs. If jobs are short, the later ones join as work is spent. The
 * figures are fitted to recordings of each member alone: see scripts/benchmarks/portfolio/.
 */
const CORE: readonly PortfolioEntry[] = [
  // Most circuits fall to this one before full simplification would have ended.
  entry('ic3', {}, 'quick', { share: 15, sprint: 0.5, startAfter: 0 }),
  entry('sim', { lookahead: '20' }, 'quick', {
    share: 1.5,
    sprint: 0.45,
    startAfter: 0.5,
    largest: 1e4,
  }),
  // Where equal signals merge, it is often done at once.
  entry('ic3', { ctg: 'deep', constraints: 'eager' }, 'full', {
    share: 9,
    sprint: 3,
    startAfter: 0.75,
    largest: 5000,
  }),
  entry('car', {}, 'quick', { share: 6, sprint: 0.2, startAfter: 1 }),
  entry('bdd', { latches: '400' }, 'quick', {
    share: 8,
    sprint: 1.1,
    startAfter: 1.4,
    largest: 800,
  }),
  entry('bmc', { shortest: 'off' }, 'quick', { share: 5, sprint: 0.2, startAfter: 2 }),
  entry('itp', {}, 'quick', { share: 5, sprint: 0.25, startAfter: 5, largest: 8e4 }),
  entry('kind', PLAIN_INDUCTION, 'quick', {
    share: 1.5,
    sprint: 0.25,
    startAfter: 7,
    largest: 2e4,
  }),
  entry('ic3', { abstract: 'on' }, 'quick', { share: 5, startAfter: 7, largest: 7e4 }),
];

/** These run only on a job of their own. */
const SPARE: readonly PortfolioEntry[] = [
  entry('ic3', { lemmas: 'signals' }, 'full'),
  entry('pdr-er', {}, 'full'),
  entry('itp', {}, 'full'),
  entry('bmc', { solver: 'cadical', shortest: 'off' }, 'full'),
  entry('ic3', { ctg: 'off' }, 'none'),
  entry('bmc', { stride: '10', shortest: 'off' }, 'full'),
  entry('ic3', { abstract: 'on', lemmas: 'signals' }, 'full'),
  entry('ic3', { ctg: 'deep' }, 'quick'),
  entry('bmc', { solver: 'cadical', stride: '64', shortest: 'off' }, 'full'),
  entry('ic3', { ctg: 'on', search: 'exact' }, 'quick'),
];

/** These go first when two designs are compared. */
const FOR_MITERS: readonly PortfolioEntry[] = [
  // It keeps this share only while it relates signals.
  entry('ec-lor', {}, 'quick', { share: 200, startAfter: 0 }),
  // Merging equal signals is often the whole proof.
  entry('ic3', {}, 'full', { share: 12, startAfter: 0.4 }),
];

/** Each member's start takes `ec-lor` a turn and a compilation, so the others wait so many times as long. */
const PATIENCE_WITH_MITERS: number = 4;

/** The engine settings that run together on a safety property, in the order in which they start. */
export function portfolioFor(jobs: number, isMiter: boolean = false): readonly PortfolioEntry[] {
  const later = (each: PortfolioEntry): PortfolioEntry => {
    return { ...each, sprint: 0, startAfter: PATIENCE_WITH_MITERS * each.startAfter };
  };
  const core = isMiter ? [...FOR_MITERS, ...CORE.map(later)] : CORE;
  return core
    .concat(SPARE)
    .slice(0, Math.max(jobs, core.length))
    .map((each) => ({ ...each, startAfter: each.startAfter / jobs }));
}
