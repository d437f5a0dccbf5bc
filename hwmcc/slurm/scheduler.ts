// Submits the pending jobs as an array, gathers what comes back, and submits what was lost again.
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { quote } from 'shell-quote';
import { counted } from '../../src/io/text.js';
import { keyOf, type Plan } from '../model.js';
import { ownProgram } from '../run/adapter.js';
import type { Scheduler, Conductor } from '../run/scheduler.js';
import { pendingJobs, type Run } from '../store/run-folder.js';
import { arrayLimit, cancel, type QueuedTask, queuedTasks, submit } from './client.js';
import { Exchange } from './exchange.js';

export interface SlurmOptions {
  /** The most tasks that may run at a time. */
  readonly throttle?: number;
  readonly maxTasks?: number;
  /** These come last, and so override ours. */
  readonly sbatch: readonly string[];
}

const FRUITLESS_ROUNDS: number = 3;
/** With the longest pause, this rides out a restart of the controller. */
const FAILED_POLLS: number = 20;
const PAUSE_MS = { shortest: 250, longest: 15_000 } as const;
/** For start-up, for a run's grace, and for the task's own Node. */
const SLACK = { secondsPerRun: 10, minutes: 2, megabytes: 256 } as const;

const jobName = ({ id }: Plan): string => `latchwork-${id}`;

function sbatchWords(
  { folder, plan }: Run,
  logs: string,
  tasks: number,
  runs: number,
  options: SlurmOptions,
): string[] {
  const { timeout, memory, cores, evidence } = plan.settings;
  const checking = evidence === 'none' ? 0 : plan.settings['evidence-timeout'];
  const seconds = Math.ceil(runs / tasks) * (timeout + checking + SLACK.secondsPerRun);
  return [
    `--time=${Math.ceil(seconds / 60) + SLACK.minutes}`,
    `--cpus-per-task=${cores}`,
    ...(memory === undefined ? [] : [`--mem=${memory + SLACK.megabytes}M`]),
    '--requeue',
    '--open-mode=append',
    `--output=${join(logs.replaceAll('%', '%%'), '%A_%a.log')}`,
    ...options.sbatch,
    // Nobody may override these: we find and divide the work by them.
    `--job-name=${jobName(plan)}`,
    `--array=0-${tasks - 1}${options.throttle ? `%${options.throttle}` : ''}`,
    `--wrap=exec ${quote(ownProgram('slurm-task', resolve(folder)))}`,
  ];
}

function describeQueue(tasks: readonly QueuedTask[]): string {
  const waiting = tasks.filter(({ state }) => state === 'PENDING');
  const why = waiting.length > 0 && waiting[0].reason !== 'None' ? ` (${waiting[0].reason})` : '';
  return `${tasks.length - waiting.length} running, ${waiting.length} waiting${why}`;
}

/** Gathers results until no task is left. Once the signal is aborted, it cancels the tasks first. */
async function drain(run: Run, exchange: Exchange, conductor: Conductor): Promise<void> {
  const name = jobName(run.plan);
  const logged = new Set(run.log.results.map((result) => keyOf(result, result.engine)));
  const began = performance.now();
  for (let failures = 0; ;) {
    let tasks: QueuedTask[] | undefined;
    try {
      if (conductor.signal.aborted) await cancel(name);
      tasks = await queuedTasks(name);
      failures = 0;
      conductor.describe(describeQueue(tasks));
    } catch (error) {
      if (++failures === FAILED_POLLS) throw error;
    }
    // After the queue: a task that has left it has handed in all that it ever will.
    for (const result of exchange.collect()) {
      if (!logged.has(keyOf(result, result.engine))) conductor.record(result);
    }
    if (tasks?.length === 0) return exchange.clear();
    // The controller serves a whole cluster, so a long run asks it seldom.
    const pause = Math.min(PAUSE_MS.shortest + (performance.now() - began) / 20, PAUSE_MS.longest);
    if (conductor.signal.aborted) await sleep(PAUSE_MS.shortest);
    else await sleep(pause, undefined, { signal: conductor.signal }).catch(() => {});
  }
}

export async function slurmScheduler(options: SlurmOptions): Promise<Scheduler> {
  const limit = Math.min(await arrayLimit(), options.maxTasks ?? Infinity);
  return async (run, conductor) => {
    const exchange = new Exchange(run.folder);
    await drain(run, exchange, conductor);
    for (let fruitless = 0; !conductor.signal.aborted;) {
      const jobs = pendingJobs(run);
      if (jobs.length === 0) return;
      if (fruitless === FRUITLESS_ROUNDS) {
        const lost = `${counted(jobs.length, 'run')} got lost ${FRUITLESS_ROUNDS} times in a row`;
        return conductor.warn(`${lost}: see the tasks' output in ${exchange.logs}`);
      }
      const tasks = Math.min(jobs.length, limit);
      exchange.deal(jobs, tasks);
      await submit(sbatchWords(run, exchange.logs, tasks, jobs.length, options));
      await drain(run, exchange, conductor);
      fruitless = pendingJobs(run).length < jobs.length ? 0 : fruitless + 1;
    }
  };
}
