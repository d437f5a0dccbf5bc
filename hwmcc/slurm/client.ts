// Slurm's commands.
import { execFile } from 'node:child_process';
import { InputError } from '../../src/io/input-error.js';

export interface QueuedTask {
  /** Such as PENDING or RUNNING. */
  readonly state: string;
  /** Why it waits. */
  readonly reason: string;
}

/** Users' defaults for these commands could hide our tasks, or make the commands wait. */
const UNWANTED_VARIABLE: RegExp = /^(SQUEUE_|SCANCEL_|SBATCH_WAIT$)/;

function slurm(program: string, words: readonly string[]): Promise<string> {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !UNWANTED_VARIABLE.test(name)),
  );
  return new Promise((resolve, reject) => {
    execFile(program, words, { env, maxBuffer: 2 ** 28 }, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      const isMissing = error.code === 'ENOENT';
      const cause = isMissing
        ? 'not found: --slurm needs a machine that can submit jobs'
        : stderr.trim() || error.message;
      reject(new InputError(`${program}: ${cause.replace(`${program}: `, '')}`));
    });
  });
}

/** The most tasks in one array, given the output of `scontrol show config`. */
export function arrayLimitIn(configuration: string): number {
  const limits = [/^MaxArraySize\s*=\s*(\d+)/m, /\bmax_array_tasks=(\d+)/].map((pattern) =>
    Number(pattern.exec(configuration)?.[1] ?? Infinity),
  );
  if (limits.includes(0))
    throw new InputError('this cluster allows no job arrays (MaxArraySize is 0)');
  // Every task counts as a job, and the queue is not ours alone.
  const jobs = Number(/^MaxJobCount\s*=\s*(\d+)/m.exec(configuration)?.[1] ?? Infinity);
  return Math.min(...limits, Math.ceil(jobs / 2));
}

export const arrayLimit = async (): Promise<number> =>
  arrayLimitIn(await slurm('scontrol', ['show', 'config']));

export async function submit(words: readonly string[]): Promise<void> {
  await slurm('sbatch', words);
}

/** All tasks of that name that have not ended. Asking by name also finds those of a killed `bench`. */
export async function queuedTasks(name: string): Promise<QueuedTask[]> {
  const list = await slurm('squeue', [
    '--noheader',
    '--all',
    '--array',
    `--name=${name}`,
    '--format=%T|%r',
  ]);
  return list
    .split('\n')
    .filter((line) => line.includes('|'))
    .map((line) => line.split('|'))
    .map(([state, reason]) => ({ state, reason }));
}

export async function cancel(name: string): Promise<void> {
  await slurm('scancel', ['--quiet', `--name=${name}`]);
}
