// Decides which tasks work when there are more of them than jobs. It is stride scheduling
// (Waldspurger and Weihl, 1995): the task that has had the least time for its share goes first.
// A safety engine's share depends on how much its progress is like that of its successes.
import { promiseOf } from '../../engines/promise.js';
import type { Task } from './pool/task.js';

/** A turn is a tenth of the time so far, within these limits: each change of turn cools the caches. */
const TURN_MILLISECONDS = { min: 25, max: 250 } as const;
/** A small check is over by then. Starting threads for tasks that are not due would only delay it. */
const HEAD_START_MILLISECONDS: number = 120;
const SPRINT_SHARE: number = 40;
/** The rules of progress know short runs. By this time, only the fourth root of a factor is left. */
const PATIENCE_SECONDS: number = 300;
/**
 * Each member has its own solvers, and on a huge circuit all together would take gigabytes. Above the
 * first size no member starts, and above the second one is shelved. Both are for each job, and grow
 * by as much each minute.
 */
const MEBIBYTES = { forStarting: 650, forShelving: 850 } as const;

function dueAt({ options: { member, since = 0, gates } }: Task): number {
  const excess = Math.max(1, (gates?.() ?? 0) / (member?.largest ?? Infinity));
  return since + 1000 * (member?.startAfter ?? 0) * excess;
}

export class Schedule {
  private readonly began: number;
  /** A task's time divided by its share, and how much of its time that covers. */
  private readonly accounts: WeakMap<Task, { pass: number; seconds: number }> = new WeakMap();

  constructor(
    private readonly jobs: number,
    private readonly now: () => number = () => performance.now(),
  ) {
    this.began = now();
  }

  /**
   * The tasks that should work, the most deserving first. Those beyond the number of jobs, and any
   * that are left out, pause or go on waiting. Asked at each turn, and when a task comes or goes.
   */
  rank(tasks: readonly Task[], processBytes: number): Task[] {
    const now = this.now();
    const started = tasks.filter((task) => task.state !== 'waiting');
    const waiting = tasks.filter((task) => task.state === 'waiting');
    waiting.sort((a, b) => dueAt(a) - dueAt(b));
    const passes = new Map(started.map((task) => [task, this.charge(task)]));
    // A task starts level with the one that is furthest behind.
    const level = started.length > 0 ? Math.min(...passes.values()) : 0;
    for (const task of waiting) this.accounts.set(task, { pass: level, seconds: 0 });
    const hasRoom = processBytes < this.allowance(MEBIBYTES.forStarting);
    const mayStart = (task: Task): boolean => hasRoom || !task.options.member?.startAfter;
    const due = new Set(waiting.filter((task) => dueAt(task) <= now && mayStart(task)));
    const competing = [...due, ...started];
    competing.sort((a, b) => (passes.get(a) ?? level) - (passes.get(b) ?? level));
    const isEarly = now - this.began < HEAD_START_MILLISECONDS && competing.length > 0;
    return isEarly ? competing : [...competing, ...waiting.filter((task) => !due.has(task))];
  }

  turnMilliseconds(): number {
    const { min, max } = TURN_MILLISECONDS;
    return Math.min(Math.max((this.now() - this.began) / 10, min), max);
  }

  /** The task to give up at the memory limit. */
  toEnd(started: readonly Task[]): Task | undefined {
    return [...started].sort((a, b) => b.bytes - a.bytes)[0];
  }

  /** If memory is short, the member to end for now: the one that takes most for its share. */
  toShelve(tasks: readonly Task[], processBytes: number): Task | undefined {
    if (processBytes < this.allowance(MEBIBYTES.forShelving)) return undefined;
    const members = tasks.filter((task) => task.options.canRestart);
    if (members.length <= this.jobs) return undefined;
    const cost = (task: Task): number => task.bytes / this.shareOf(task);
    const [costliest] = members.filter((task) => task.thread).sort((a, b) => cost(b) - cost(a));
    // If the memory is the circuit's own, ending a member gains nothing.
    return costliest?.bytes > processBytes / 20 ? costliest : undefined;
  }

  private allowance(mebibytes: number): number {
    const minutes = (this.now() - this.began) / 60_000;
    return mebibytes * 2 ** 20 * this.jobs * Math.max(1, minutes);
  }

  private shareOf(task: Task): number {
    const { engine = '', share = 1 } = task.options.member ?? {};
    if (task.name !== 'safety') return share;
    const { seconds, statistics, progress } = task;
    const trust = 1 - 0.75 * Math.min(1, (this.now() - this.began) / 1000 / PATIENCE_SECONDS);
    return share * promiseOf(engine, { seconds, statistics, ...progress }) ** trust;
  }

  /** Adds the time since the last call to the task's account. Returns its pass. */
  private charge(task: Task): number {
    const { seconds } = task;
    const account = this.accounts.get(task) ?? { pass: 0, seconds: 0 };
    if (seconds === account.seconds) return account.pass;
    const sprint = task.options.member?.sprint ?? 0;
    const sprinted = Math.min(sprint, seconds) - Math.min(sprint, account.seconds);
    const rest = seconds - account.seconds - sprinted;
    const pass = account.pass + sprinted / SPRINT_SHARE + rest / this.shareOf(task);
    this.accounts.set(task, { pass, seconds });
    return pass;
  }
}
