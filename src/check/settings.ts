import { LIVENESS_METHODS } from '../../engines/liveness/settings.js';
import { loadEngine } from '../../engines/registry.js';
import { InputError } from '../io/input-error.js';
import type { ProgramCommand } from '../sat/external-program.js';
import { checkEngineOption, type EngineSpec, parseEngineSpec, PORTFOLIO } from './engine-spec.js';
import type { CheckOptions } from './types.js';

/** The options of a run, checked and completed. */
export interface Settings extends Omit<CheckOptions, 'engine' | 'satSolver'> {
  readonly spec: EngineSpec;
  readonly satSolver?: ProgramCommand;
  readonly timeout: number;
  readonly jobs: number;
  readonly depth: number;
  readonly seed: number;
}

export const CHOICES = {
  encoding: ['linear', 'original'],
  liveness: LIVENESS_METHODS,
  simplify: ['none', 'quick', 'full'],
} as const satisfies { [Name in keyof CheckOptions]: readonly CheckOptions[Name][] };

const LEAST = { jobs: 1, memory: 1, depth: 0, seed: 0 } as const;
const MOST_DEFAULT_JOBS: number = 8;

function checkValues(options: CheckOptions): void {
  for (const [name, least] of Object.entries(LEAST)) {
    const value = options[name as keyof typeof LEAST];
    if (value === undefined || (Number.isSafeInteger(value) && value >= least)) continue;
    throw new InputError(`${name} must be a whole number from ${least} up`);
  }
  for (const [name, choices] of Object.entries<readonly string[]>(CHOICES)) {
    const value = options[name as keyof typeof CHOICES];
    if (value === undefined || choices.includes(value)) continue;
    throw new InputError(`${name} must be one of ${choices.join(', ')}`);
  }
  const { timeout = 0, properties = [] } = options;
  if (!(timeout >= 0)) throw new InputError('timeout must be a number from 0 up');
  if (options.ltl !== undefined && properties.length > 0) {
    throw new InputError(
      "a formula takes the place of the circuit's properties: name none of them",
    );
  }
  if (options.ltl === undefined && options.encoding !== undefined) {
    throw new InputError('an encoding applies only to an LTL formula');
  }
}

async function specOf({ engine = PORTFOLIO, pqe }: CheckOptions): Promise<EngineSpec> {
  const spec = await parseEngineSpec(engine);
  if (pqe === undefined) return spec;
  if (spec.engine === PORTFOLIO) {
    throw new InputError('a PQE solver needs an engine that uses one, such as proveprop');
  }
  checkEngineOption(spec.engine, await loadEngine(spec.engine), 'pqe', pqe);
  return { ...spec, options: { ...spec.options, pqe } };
}

const defaultJobs = (): number =>
  Math.min(process.getBuiltinModule('node:os').availableParallelism(), MOST_DEFAULT_JOBS);

export async function settingsOf(options: CheckOptions): Promise<Settings> {
  checkValues(options);
  const { timeout = Infinity, jobs = defaultJobs(), depth = Infinity, seed = 0 } = options;
  const satSolver =
    options.satSolver === undefined
      ? undefined
      : (await import('../sat/external-program.js')).findProgram(options.satSolver);
  return { ...options, spec: await specOf(options), satSolver, timeout, jobs, depth, seed };
}
