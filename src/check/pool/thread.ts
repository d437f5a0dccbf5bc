import { SHARE_ENV, Worker } from 'node:worker_threads';
import { builtFile } from '../../io/built-file.js';
import { toPlain } from '../errors.js';
import { Mailbox } from './mailbox.js';
import type { Reply, TaskMessage, WorkerMessage } from './serve.js';

/** A worker as the main thread sees it. */
export class Thread {
  readonly mailbox: Mailbox = new Mailbox();
  isAlive: boolean = true;
  private readonly worker: Worker;
  private readonly known: Map<string, unknown> = new Map();
  private listener: (message: WorkerMessage) => void = () => {};

  /** `script` is a file in dist/ that calls `serve`. */
  constructor(readonly script: string) {
    // Without the host's flags, a copy of its environment or pipes to its output, start-up is shorter.
    this.worker = new Worker(builtFile(script), {
      workerData: { words: this.mailbox.words },
      execArgv: [],
      env: SHARE_ENV,
      stdout: true,
      stderr: true,
    });
    const die = (cause: unknown): void => {
      this.isAlive = false;
      this.listener({ kind: 'ended', statistics: {}, error: toPlain(cause) });
    };
    this.worker.on('message', (message: WorkerMessage) => this.listener(message));
    this.worker.on('error', die).on('exit', () => die('its thread ended unexpectedly'));
  }

  /** An object that the worker has had under the same name is not sent again: never change one. */
  start(name: string, input: object, listener: Thread['listener']): void {
    const { known } = this;
    const changed = Object.entries(input).filter(([field, value]) => known.get(field) !== value);
    for (const [field, value] of changed) known.set(field, value);
    this.listener = listener;
    this.mailbox.reset();
    this.send({ name, fields: Object.keys(input), changed: Object.fromEntries(changed) });
  }

  send(message: TaskMessage | Reply): void {
    this.worker.postMessage(message);
    this.mailbox.ring();
  }

  async end(): Promise<void> {
    this.isAlive = false;
    this.known.clear();
    await this.worker.terminate();
  }
}
