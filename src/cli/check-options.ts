import { ENGINE_NAMES } from '../../engines/registry.js';
import { PORTFOLIO } from '../check/engine-spec.js';
import type { Option } from './command.js';

/** On the clock of `performance`. A command's timeout counts from here. */
export const PROCESS_START: number = 0;

export const ENGINE_OPTION = {
  type: 'string',
  description: `${[PORTFOLIO, ...ENGINE_NAMES].join(', ')}; or NAME:option=value,...`,
  default: PORTFOLIO,
} as const satisfies Option;

/** For every command that runs engines on threads. */
export const RUN_OPTIONS = {
  jobs: {
    type: 'integer',
    description: 'Busy threads at most (default: the cores, up to 8)',
    min: 1,
  },
  memory: { type: 'integer', description: 'Megabytes at most', min: 1 },
  seed: { type: 'integer', description: 'Seed of all random choices', default: 0 },
} as const satisfies Record<string, Option>;
