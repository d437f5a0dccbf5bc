// A caller in JavaScript has no compiler, and a misspelt `timeout` or `certify` must not be ignored.
import { InputError } from '../io/input-error.js';
import { suggestion } from '../io/suggest.js';
import { quoted } from '../io/text.js';
import type { CheckOptions } from './types.js';

const KINDS = {
  'a string': (value) => typeof value === 'string',
  'a number': (value) => typeof value === 'number',
  'true or false': (value) => typeof value === 'boolean',
  'a function': (value) => typeof value === 'function',
  'a list of strings': (value) =>
    Array.isArray(value) && value.every((each) => typeof each === 'string'),
  'an AbortSignal': (value) => value instanceof AbortSignal,
} as const satisfies Record<string, (value: unknown) => boolean>;

const KIND_OF: Readonly<Record<keyof CheckOptions, keyof typeof KINDS>> = {
  engine: 'a string',
  properties: 'a list of strings',
  ltl: 'a string',
  encoding: 'a string',
  liveness: 'a string',
  simplify: 'a string',
  pqe: 'a string',
  satSolver: 'a string',
  timeout: 'a number',
  jobs: 'a number',
  memory: 'a number',
  depth: 'a number',
  seed: 'a number',
  certificate: 'true or false',
  certify: 'true or false',
  top: 'a string',
  defines: 'a list of strings',
  includeFolders: 'a list of strings',
  signal: 'an AbortSignal',
  onProgress: 'a function',
  onResult: 'a function',
};

export function checkOptionTypes(options: unknown): void {
  if (typeof options !== 'object' || !options) throw new InputError('options must be an object');
  const names = Object.keys(KIND_OF);
  for (const [name, value] of Object.entries(options)) {
    if (!names.includes(name)) {
      throw new InputError(`no option is called ${quoted(name)}${suggestion(name, names)}`);
    }
    const kind = KIND_OF[name as keyof CheckOptions];
    if (value !== undefined && !KINDS[kind](value)) throw new InputError(`${name} must be ${kind}`);
  }
}
