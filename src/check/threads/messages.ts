import type { ProgramOutput } from '../../sat/external-solver.js';

export type Statistics = Readonly<Record<string, number>>;

export interface Assignment {
  readonly kind: 'job';
  readonly name: string;
  readonly input: unknown;
  /** Large values that the worker has not seen yet. It keeps them for later jobs. */
  readonly shared: Readonly<Record<string, unknown>>;
}

export type ToWorker = Assignment | { readonly kind: 'solved'; readonly output: ProgramOutput };

export type Ending<Result> =
  | { readonly kind: 'done'; readonly result: Result }
  | { readonly kind: 'stopped' }
  | {
      readonly kind: 'failed';
      /** The name of the error's class. */
      readonly name: string;
      readonly message: string;
    };

export type FromWorker =
  | { readonly kind: 'paused'; readonly statistics: Statistics }
  | { readonly kind: 'solve'; readonly dimacs: readonly string[] }
  | { readonly kind: 'ended'; readonly ending: Ending<unknown>; readonly statistics: Statistics };

export const OUT_OF_MEMORY: string = 'OutOfMemory';

export function failureOf(error: unknown): Ending<never> {
  if (!(error instanceof Error)) return { kind: 'failed', name: 'Error', message: String(error) };
  const isMemory = /out of memory|memory limit|allocation failed|allocate memory|\bOOM\b/i;
  if (isMemory.test(error.message)) {
    return { kind: 'failed', name: OUT_OF_MEMORY, message: 'it ran out of memory' };
  }
  return { kind: 'failed', name: error.name, message: error.message };
}
