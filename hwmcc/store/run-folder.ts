import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../src/io/input-error.js';
import { errorCode, systemCause } from '../../src/io/system-error.js';
import { type Job, jobsOf, type Plan } from '../model.js';
import { LOCK_FILE, lockFolder } from './lock.js';
import { differences, hasPlan, PLAN_FILE, readPlan, writePlan } from './plan-file.js';
import { LOG_FILE, ResultLog } from './result-log.js';

export interface Run {
  readonly folder: string;
  readonly plan: Plan;
  readonly log: ResultLog;
}

const DIFFERENCES_SHOWN: number = 5;

/** Holds a folder for each run in progress. */
export const scratchOf = (folder: string): string => join(folder, 'scratch');

export const storedFilesOf = (folder: string): string[] =>
  [PLAN_FILE, LOG_FILE].map((name) => join(folder, name));

export const readRun = (folder: string): Run => ({
  folder,
  plan: readPlan(folder),
  log: new ResultLog(folder),
});

export const pendingJobs = ({ plan, log }: Run): Job[] =>
  jobsOf(plan).filter((job) => !log.resultOf(job));

/** The stored order stays, since tasks that are still in a cluster's queue count on it. */
function resumed(folder: string, wanted: Plan): Plan {
  const stored = readPlan(folder);
  const found = differences(stored, wanted);
  if (found.length > 0) {
    const more = found.length - DIFFERENCES_SHOWN;
    const lines = [...found.slice(0, DIFFERENCES_SHOWN), ...(more > 0 ? [`and ${more} more`] : [])];
    const advice = 'Choose another --out; `latchwork report` compares folders.';
    const cause = `holds a run with other settings:\n  ${lines.join('\n  ')}\n${advice}`;
    throw InputError.inFile(folder, undefined, cause);
  }
  const { root, workingFolder, keepEvidence, expected = stored.expected } = wanted;
  return { ...stored, root, workingFolder, keepEvidence, expected };
}

/** We overwrite and remove files in the folder, so it must be ours or empty. */
function claim(folder: string): () => void {
  try {
    mkdirSync(folder, { recursive: true });
    const isForeign = (name: string): boolean => name !== LOCK_FILE && !name.startsWith('.');
    if (hasPlan(folder) || !readdirSync(folder).some(isForeign)) return lockFolder(folder);
  } catch (error) {
    const cause = errorCode(error) === 'EEXIST' ? 'it is not a folder' : systemCause(error);
    throw InputError.inFile(folder, undefined, `cannot be written: ${cause}`);
  }
  throw InputError.inFile(folder, undefined, 'holds other files: give --out a new or empty folder');
}

/** Starts a run in the folder or takes up the one that is there, and has it alone during `work`. */
export async function withRun<T>(
  folder: string,
  wanted: Plan,
  work: (run: Run) => Promise<T>,
): Promise<T> {
  const release = claim(folder);
  try {
    const plan = hasPlan(folder) ? resumed(folder, wanted) : wanted;
    writePlan(folder, plan);
    const answer = await work({ folder, plan, log: new ResultLog(folder) });
    rmSync(scratchOf(folder), { recursive: true, force: true, maxRetries: 3 });
    return answer;
  } finally {
    release();
  }
}
