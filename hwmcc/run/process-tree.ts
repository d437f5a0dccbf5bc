// What a running process and its descendants use. Node reports that only for itself.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';

export interface Sample {
  readonly cpuSeconds: number;
  readonly megabytes: number;
}

/** USER_HZ, the unit of /proc/PID/stat. */
const TICKS_PER_SECOND: number = 100;

const HAS_PROC: boolean = existsSync(`/proc/self/task/${process.pid}/children`);

/** A process may end between any two reads. */
function orElse<T>(read: () => T, gone: T): T {
  try {
    return read();
  } catch {
    return gone;
  }
}

const readProc = (path: string): string => orElse(() => readFileSync(`/proc/${path}`, 'utf8'), '');

function childrenOf(pid: string): string[] {
  return orElse(() => readdirSync(`/proc/${pid}/task`), [])
    .flatMap((thread) => readProc(`${pid}/task/${thread}/children`).split(' '))
    .filter(Boolean);
}

function sampleProc(root: number): Sample {
  let [ticks, resident, highWater] = [0, 0, 0];
  const descendants = childrenOf(String(root));
  for (const pid of descendants) {
    descendants.push(...childrenOf(pid));
    const stat = readProc(`${pid}/stat`);
    // After the name, which may hold anything, come utime, stime, cutime and cstime at 11 to 14.
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    for (const field of fields.slice(11, 15)) ticks += Number(field);
    const status = readProc(`${pid}/status`);
    resident += Number(/^VmRSS:\s*(\d+)/m.exec(status)?.[1] ?? 0);
    highWater = Math.max(highWater, Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? 0));
  }
  return { cpuSeconds: ticks / TICKS_PER_SECOND, megabytes: Math.max(resident, highWater) / 1024 };
}

/** For systems without /proc. `group` is a process group. */
export function sampleWithPs(group: number): Sample {
  const list = (): string =>
    execFileSync('ps', ['-A', '-o', 'pgid=', '-o', 'rss=', '-o', 'time='], { encoding: 'utf8' });
  let [cpuSeconds, megabytes] = [0, 0];
  for (const line of orElse(list, '').split('\n')) {
    const [pgid, kilobytes, time] = line.trim().split(/\s+/);
    if (pgid !== String(group)) continue;
    const [seconds, minutes = 0, hours = 0, days = 0] = time.split(/[-:]/).map(Number).reverse();
    cpuSeconds += seconds + 60 * (minutes + 60 * (hours + 24 * days));
    megabytes += Number(kilobytes) / 1024;
  }
  return { cpuSeconds, megabytes };
}

/** Samples all that runs below the leader of a process group. */
export const sampleTree: (leader: number) => Sample = HAS_PROC ? sampleProc : sampleWithPs;
