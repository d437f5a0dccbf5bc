import type { Result } from '../model.js';
import { pendingJobs, type Run } from '../store/run-folder.js';
import { execute } from './execute.js';

export interface Conductor {
  /** Once it is aborted, a scheduler stops its work and returns. */
  readonly signal: AbortSignal;
  /** Appends to the run's log. */
  record(result: Result): void;
  /** A few words for the progress bar. */
  describe(state: string): void;
  warn(message: string): void;
}

/** Gets a run's pending jobs done. */
export type Scheduler = (run: Run, conductor: Conductor) => Promise<void>;

export function localScheduler(lanes: number): Scheduler {
  return async (run, { signal, record }) => {
    const queue = pendingJobs(run).reverse();
    const work = async (): Promise<void> => {
      for (let job = queue.pop(); job && !signal.aborted; job = queue.pop()) {
        try {
          record(await execute(run.folder, run.plan, job, signal));
        } catch (error) {
          if (error !== signal.reason) throw error;
        }
      }
    };
    await Promise.all(Array.from({ length: Math.min(lanes, queue.length) }, work));
  };
}
