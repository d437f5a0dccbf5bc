// slurm-task RUN: one task of the job array that `latchwork bench --slurm` submits.
import { setTimeout as sleep } from 'node:timers/promises';
import { EXIT_STATUS } from '../../src/cli/command.js';
import { catchInterrupts } from '../../src/cli/interrupts.js';
import { runProgram } from '../../src/cli/main.js';
import { jobsOf } from '../model.js';
import { execute } from '../run/execute.js';
import { Exchange } from '../slurm/exchange.js';
import { readPlan } from '../store/plan-file.js';

/** Slurm signals a task's processes one by one, so a run may end a moment before we hear why. */
const SIGNAL_DELAY_MS: number = 500;

runProgram(async () => {
  const folder = process.argv[2];
  const signal = catchInterrupts();
  const plan = readPlan(folder);
  const [jobs, exchange] = [jobsOf(plan), new Exchange(folder)];
  try {
    for (const index of exchange.shareOf(Number(process.env.SLURM_ARRAY_TASK_ID))) {
      const result = await execute(folder, plan, jobs[index], signal);
      if (result.status !== 'solved' || result.evidence !== 'valid') {
        await sleep(SIGNAL_DELAY_MS, undefined, { signal });
      }
      exchange.handIn(jobs[index], result);
    }
  } catch (error) {
    if (!signal.aborted) throw error;
  }
  return signal.aborted ? EXIT_STATUS.undecided : EXIT_STATUS.yes;
});
