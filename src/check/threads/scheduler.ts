import type { Progress } from '../../../engines/engine.js';
import { type Assignment, type Ending, OUT_OF_MEMORY, type Statistics } from './messages.js';
import { Thread, type ThreadSettings } from './thread.js';

export interface SchedulerSettings extends ThreadSettings {
  /** The number of batons. A job works only while it holds one. */
  readonly jobs: number;
  readonly memoryBytes?: number;
}

/** What a job may ask when batons are short. */
export interface Claim {
  /** Its time, relative to the others' shares. */
  readonly share: number;
  /** For so many seconds of its first work, it has the share of a leader instead. */
  readonly sprint?: number;
  /** When it may start, on the clock of `performance`. */
  readonly notBefore: number;
}

/** A job from its submission to its end. */
export class Task<Result = unknown> {
  state: 'waiting' | 'running' | 'pausing' | 'paused' | 'ended' = 'waiting';
  isStopping: boolean = false;
  thread: Thread | undefined;
  /** The time for which it has held a baton. */
  seconds: number = 0;
  /** Its time divided by its share, from a start that is level with the other tasks. */
  virtualSeconds: number = 0;
  /** How far the process has grown in its turns. */
  bytes: number = 0;
  statistics: Statistics = {};
  lastProgress: Required<Progress> = { bound: -1, stage: '' };
  readonly ending: Promise<Ending<Result>>;
  settle: (ending: Ending<unknown>) => void = () => {};

  constructor(
    readonly assignment: Omit<Assignment, 'kind'>,
    readonly claim: Claim,
  ) {
    this.ending = new Promise((resolve) => (this.settle = resolve as Task['settle']));
  }

  get progress(): Required<Progress> {
    return this.thread?.mailbox.progress() ?? this.lastProgress;
  }

  get holdsBaton(): boolean {
    return this.state === 'running' || this.state === 'pausing';
  }
}

/** A turn is a tenth of the time so far, within these limits: each change of turn cools the caches. */
const TURN_MILLISECONDS = { min: 25, max: 250 } as const;
/** A small check is over by then. Starting threads for tasks that are not due would only delay it. */
const HEAD_START_MILLISECONDS: number = 120;
const SPRINT_SHARE: number = 10;
const MEMORY_POLL_MILLISECONDS: number = 5;
/** Leaves room for what a job allocates between two polls. */
const MEMORY_HEADROOM: number = 0.92;

/** Runs jobs on reused threads, at most `jobs` at a time, sharing the time by stride scheduling. */
export class Scheduler {
  private readonly tasks: Set<Task> = new Set();
  private readonly threads: Set<Thread> = new Set();
  private idle: Thread[] = [];
  private readonly began: number = performance.now();
  private chargedAt: number = this.began;
  private turn: NodeJS.Timeout | undefined;
  private dispatching: NodeJS.Immediate | undefined;
  private readonly memoryPoll: NodeJS.Timeout | undefined;
  private residentBytes: number = 0;
  private isStopped: boolean = false;
  private isFreeing: boolean = false;

  constructor(private readonly settings: SchedulerSettings) {
    const limit = settings.memoryBytes;
    if (limit === undefined) return;
    this.residentBytes = process.memoryUsage.rss();
    this.memoryPoll = setInterval(() => void this.keepMemory(limit), MEMORY_POLL_MILLISECONDS);
  }

  /** Starts a thread ahead of its first job. */
  warmUp(): void {
    this.idle.push(this.newThread());
  }

  submit<Result>(assignment: Omit<Assignment, 'kind'>, claim: Claim): Task<Result> {
    const task = new Task<Result>(assignment, claim);
    this.tasks.add(task);
    if (this.isStopped) this.stop(task);
    else this.dispatchSoon();
    return task;
  }

  /** The task's ending follows within a fraction of a second. */
  stop(task: Task): void {
    task.isStopping = true;
    if (task.state === 'waiting') this.end(task, { kind: 'stopped' });
    else task.thread?.stop();
  }

  /** Stops the tasks that there are, and any that follow. */
  stopAll(): void {
    this.isStopped = true;
    for (const task of this.tasks) this.stop(task);
  }

  /** Ends every task. Resolves when no thread or child process is left. */
  async close(): Promise<void> {
    this.stopAll();
    const gone = Array.from(this.threads, (thread) => thread.kill({ kind: 'stopped' }));
    clearImmediate(this.dispatching);
    clearTimeout(this.turn);
    clearInterval(this.memoryPoll);
    await Promise.all(gone);
  }

  private newThread(): Thread {
    const thread = new Thread(this.settings);
    this.threads.add(thread);
    return thread;
  }

  /** The delay lets the jobs that follow from an ending be submitted, and so compete. */
  private dispatchSoon(): void {
    this.dispatching ??= setImmediate(() => {
      this.dispatching = undefined;
      this.dispatch(false);
    });
  }

  private charge(): void {
    const seconds = (performance.now() - this.chargedAt) / 1000;
    this.chargedAt += 1000 * seconds;
    for (const task of this.tasks) {
      if (!task.holdsBaton) continue;
      const { share, sprint = 0 } = task.claim;
      const sprinted = Math.min(Math.max(sprint - task.seconds, 0), seconds);
      task.virtualSeconds += sprinted / SPRINT_SHARE + (seconds - sprinted) / share;
      task.seconds += seconds;
    }
  }

  /** The tasks that want a baton, the most deserving first. */
  private ranking(): Task[] {
    const tasks = Array.from(this.tasks).filter((task) => !task.isStopping);
    const started = tasks.filter((task) => task.state !== 'waiting');
    const level = Math.min(...started.map((task) => task.virtualSeconds));
    const waiting = tasks.filter((task) => task.state === 'waiting');
    waiting.sort((a, b) => a.claim.notBefore - b.claim.notBefore);
    for (const task of waiting) task.virtualSeconds = started.length > 0 ? level : 0;
    const due = waiting.filter((task) => task.claim.notBefore <= this.chargedAt);
    const competing = [...due, ...started].sort((a, b) => a.virtualSeconds - b.virtualSeconds);
    const isSettledIn = this.chargedAt - this.began >= HEAD_START_MILLISECONDS;
    return isSettledIn || competing.length === 0
      ? [...competing, ...waiting.slice(due.length)]
      : competing;
  }

  private dispatch(isNewTurn: boolean): void {
    this.charge();
    const { jobs } = this.settings;
    const ranking = this.ranking();
    if (isNewTurn) {
      for (const task of ranking.slice(jobs).filter(({ state }) => state === 'running')) {
        task.state = 'pausing';
        task.thread?.pause();
      }
    }
    const free = jobs - Array.from(this.tasks).filter((task) => task.holdsBaton).length;
    const next = ranking.filter((task) => !task.holdsBaton).slice(0, free);
    for (const task of next) this.handBaton(task);

    if (this.turn || Array.from(this.tasks).every((task) => task.state === 'running')) return;
    const { min, max } = TURN_MILLISECONDS;
    const length = Math.min(Math.max((this.chargedAt - this.began) / 10, min), max);
    this.turn = setTimeout(() => {
      this.turn = undefined;
      this.dispatch(true);
    }, length);
  }

  private handBaton(task: Task): void {
    task.state = 'running';
    if (task.thread) return task.thread.resume();
    this.idle = this.idle.filter((thread) => thread.isAlive);
    task.thread = this.idle.pop() ?? this.newThread();
    task.thread.start(task.assignment, {
      onPaused: (statistics) => {
        this.charge();
        task.state = 'paused';
        task.statistics = statistics;
        this.dispatchSoon();
      },
      onEnded: (ending, statistics) => {
        task.statistics = statistics ?? task.statistics;
        this.end(task, ending);
      },
    });
  }

  private end(task: Task, ending: Ending<unknown>): void {
    this.charge();
    const { thread } = task;
    task.lastProgress = task.progress;
    task.state = 'ended';
    task.thread = undefined;
    this.tasks.delete(task);
    // After a failure, the thread may hold on to much memory.
    if (ending.kind === 'failed') void thread?.kill(ending);
    if (thread?.isAlive) this.idle.push(thread);
    task.settle(ending);
    this.dispatchSoon();
  }

  /** Over the limit, ends the idle threads, and then the task that has grown the most. */
  private async keepMemory(limit: number): Promise<void> {
    if (this.isFreeing) return;
    const bytes = process.memoryUsage.rss();
    const started = Array.from(this.tasks).filter((task) => task.thread);
    const busy = started.filter((task) => task.holdsBaton);
    for (const task of busy) task.bytes += (bytes - this.residentBytes) / busy.length;
    this.residentBytes = bytes;
    if (bytes <= MEMORY_HEADROOM * limit) return;

    const largest = started.sort((a, b) => b.bytes - a.bytes)[0]?.thread;
    const victims = this.idle.length > 0 ? this.idle.splice(0) : largest ? [largest] : [];
    const message = 'it reached the memory limit';
    this.isFreeing = true;
    await Promise.all(victims.map((t) => t.kill({ kind: 'failed', name: OUT_OF_MEMORY, message })));
    this.residentBytes = process.memoryUsage.rss();
    this.isFreeing = false;
  }
}
