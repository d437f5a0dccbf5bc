// What keeps a run within its threads, its memory and its time.
import { builtFile } from '../io/built-file.js';
import type { Settings } from './settings.js';
import { Scheduler } from './threads/scheduler.js';
import type { Reason } from './types.js';

const LONGEST_TIMER: number = 2 ** 31 - 1;

export function schedulerFor({ jobs, satSolver, memory }: Settings): Scheduler {
  const memoryBytes = memory && memory * 2 ** 20;
  return new Scheduler({ script: builtFile('check-worker.js'), jobs, satSolver, memoryBytes });
}

/** Aborts, with a Reason, at the timeout or on the caller's signal. */
export function watchLimits(
  { timeout, signal }: Settings,
  began: number,
): { ending: AbortSignal; release(): void } {
  const controller = new AbortController();
  const interrupt = (): void => controller.abort('interrupted' satisfies Reason);
  const left = began + 1000 * timeout - performance.now();
  const timer =
    left < LONGEST_TIMER
      ? setTimeout(() => controller.abort('timeout' satisfies Reason), Math.max(left, 0))
      : undefined;
  if (signal?.aborted) interrupt();
  signal?.addEventListener('abort', interrupt);
  const release = (): void => {
    clearTimeout(timer);
    signal?.removeEventListener('abort', interrupt);
  };
  return { ending: controller.signal, release };
}
