import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../src/io/input-error.js';
import { errorCode } from '../../src/io/system-error.js';

export const LOCK_FILE: string = 'bench.lock';

/** A holder touches its lock. That shows life on another machine, or under a reused process id. */
const HEARTBEAT_MS: number = 10_000;
const STALE_MS: number = 6 * HEARTBEAT_MS;

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === 'EPERM';
  }
  try {
    // A killed process lingers until its parent collects it.
    return !/^State:\s*Z/m.test(readFileSync(`/proc/${pid}/status`, 'utf8'));
  } catch {
    return true;
  }
}

function holderOf(path: string): string | undefined {
  const [pid, host] = readFileSync(path, 'utf8').trim().split(' ');
  if (!host || Date.now() - statSync(path).mtimeMs > STALE_MS) return undefined;
  const isGone = host === hostname() && (Number(pid) === process.pid || !isRunning(Number(pid)));
  return isGone ? undefined : `process ${pid} on ${host}`;
}

/** Keeps a second `bench` out of a folder. Returns the function that lets go. */
export function lockFolder(folder: string): () => void {
  const path = join(folder, LOCK_FILE);
  const release = (): void => rmSync(path, { force: true });
  try {
    writeFileSync(path, `${process.pid} ${hostname()}\n`, { flag: 'wx' });
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
    const holder = holderOf(path);
    if (holder) throw InputError.inFile(folder, undefined, `it is in use by ${holder}`);
    release();
    return lockFolder(folder);
  }
  const heartbeat = setInterval(() => utimesSync(path, new Date(), new Date()), HEARTBEAT_MS);
  return () => {
    clearInterval(heartbeat);
    release();
  };
}
