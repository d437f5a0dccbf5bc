import { isAnswer, jobsOf } from '../model.js';
import { pendingJobs, type Run } from '../store/run-folder.js';
import { cancelled } from './execute.js';
import { ProgressBar } from './progress.js';
import type { Scheduler } from './scheduler.js';

/** Has the pending jobs done and logged, until `interrupt`. A spread portfolio stops at its first answer. */
export async function conduct(
  run: Run,
  scheduler: Scheduler,
  interrupt: AbortSignal,
  warn: (message: string) => void,
): Promise<void> {
  const { plan, log } = run;
  const stop = new AbortController();
  const isDecided = (): boolean => plan.settings.spread !== undefined && log.results.some(isAnswer);
  interrupt.addEventListener('abort', () => stop.abort());
  if (interrupt.aborted || isDecided()) stop.abort();

  const total = jobsOf(plan).length;
  const bar = new ProgressBar(total, total - pendingJobs(run).length);
  const warnings: string[] = [];
  try {
    await scheduler(run, {
      signal: stop.signal,
      record(result) {
        log.append(result);
        bar.advance();
        if (isDecided()) stop.abort();
      },
      describe: (state) => bar.describe(state),
      warn: (message) => warnings.push(message),
    });
  } finally {
    bar.stop();
    for (const message of warnings) warn(message);
  }
  if (isDecided()) for (const job of pendingJobs(run)) log.append(cancelled(job));
}
