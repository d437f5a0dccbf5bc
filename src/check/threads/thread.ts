import { SHARE_ENV, Worker } from 'node:worker_threads';
import type { ProgramCommand, ProgramRun } from '../../sat/external-program.js';
import { Mailbox, PAUSE, RUN, STOP } from './mailbox.js';
import {
  type Assignment,
  type Ending,
  failureOf,
  type FromWorker,
  type Statistics,
  type ToWorker,
} from './messages.js';

export interface ThreadSettings {
  /** A script that calls `serve`. */
  readonly script: string;
  readonly satSolver?: ProgramCommand;
}

export interface JobListener {
  onPaused(statistics: Statistics): void;
  onEnded(ending: Ending<unknown>, statistics?: Statistics): void;
}

/** How long a job may take to notice the order to stop, before its thread is ended. */
const STOP_MILLISECONDS: number = 250;

/** A worker as the main thread sees it, with the DIMACS program that it may be waiting for. */
export class Thread {
  readonly mailbox: Mailbox = new Mailbox();
  isAlive: boolean = true;
  private readonly worker: Worker;
  private readonly known: Map<string, unknown> = new Map();
  private listener: JobListener | undefined;
  private program: ProgramRun | undefined;
  private impatience: NodeJS.Timeout | undefined;

  constructor(private readonly settings: ThreadSettings) {
    // Without the host's flags, a copy of its environment or pipes to its output, start-up is shorter.
    this.worker = new Worker(settings.script, {
      workerData: { words: this.mailbox.words },
      execArgv: [],
      env: SHARE_ENV,
      stdout: true,
      stderr: true,
    });
    this.worker.on('message', (message: FromWorker) => this.receive(message));
    this.worker.on('error', (error) => void this.kill(failureOf(error)));
    this.worker.on('exit', () => void this.kill(failureOf('its thread ended unexpectedly')));
  }

  start({ name, input, shared }: Omit<Assignment, 'kind'>, listener: JobListener): void {
    const unseen = Object.entries(shared).filter(([key, value]) => this.known.get(key) !== value);
    for (const [key, value] of unseen) this.known.set(key, value);
    this.listener = listener;
    this.mailbox.reset();
    this.send({ kind: 'job', name, input, shared: Object.fromEntries(unseen) });
  }

  pause(): void {
    this.mailbox.give(PAUSE);
  }

  resume(): void {
    this.program?.signal('SIGCONT');
    this.mailbox.give(RUN);
  }

  stop(): void {
    this.mailbox.give(STOP);
    this.impatience ??= setTimeout(() => void this.kill({ kind: 'stopped' }), STOP_MILLISECONDS);
  }

  /** Ends the job at once. Resolves when the thread and its program are gone. */
  async kill(ending: Ending<never>): Promise<void> {
    this.isAlive = false;
    const gone = Promise.all([this.worker.terminate(), this.program?.output]);
    this.end(ending);
    await gone;
  }

  private send(message: ToWorker): void {
    this.worker.postMessage(message);
  }

  private receive(message: FromWorker): void {
    if (message.kind === 'solve') {
      this.solve(message.dimacs).catch((error) => this.kill(failureOf(error)));
    } else if (message.kind === 'paused') {
      this.program?.signal('SIGSTOP');
      this.listener?.onPaused(message.statistics);
    } else {
      this.end(message.ending, message.statistics);
    }
  }

  private async solve(dimacs: readonly string[]): Promise<void> {
    const { listener, settings } = this;
    const { ProgramRun } = await import('../../sat/external-program.js');
    if (!listener || listener !== this.listener || !settings.satSolver) return;
    const program = (this.program = new ProgramRun(settings.satSolver, dimacs));
    if (this.mailbox.order !== RUN) program.signal('SIGSTOP');
    const output = await program.output;
    if (program !== this.program) return;
    this.program = undefined;
    this.send({ kind: 'solved', output });
    this.mailbox.ring();
  }

  private end(ending: Ending<unknown>, statistics?: Statistics): void {
    const { listener } = this;
    clearTimeout(this.impatience);
    this.program?.signal('SIGKILL');
    this.listener = this.program = this.impatience = undefined;
    listener?.onEnded(ending, statistics);
  }
}
