// The worker's side: runs one task after another, and obeys the mailbox at every checkpoint.
import {
  type MessagePort,
  parentPort,
  receiveMessageOnPort,
  workerData,
} from 'node:worker_threads';
import type { Progress } from '../../../engines/engine.js';
import { mainThread } from '../../io/main-thread.js';
import { type Checkpoint, Interrupted } from '../../sat/solver.js';
import { fromPlain, type PlainError, toPlain } from '../errors.js';
import { Mailbox, PAUSED, RUN, STOP } from './mailbox.js';

export interface TaskContext {
  readonly checkpoint: Checkpoint;
  /** They reach the main thread ten times a second. */
  readonly statistics: Record<string, number>;
  report(progress: Progress): void;
  /** Calls one of the task's handlers on the main thread, without waiting for it. */
  tell(handler: string, value: unknown): void;
}

export interface TaskMessage {
  readonly name: string;
  readonly fields: readonly string[];
  /** The input's fields that differ from the last ones of that name which this worker got. */
  readonly changed: Readonly<Record<string, unknown>>;
}

export interface Reply {
  readonly result?: unknown;
  readonly error?: PlainError;
}

export type WorkerMessage =
  | { readonly kind: 'tell' | 'ask'; readonly handler: string; readonly value: unknown }
  | ({
      readonly kind: 'working' | 'paused' | 'ended';
      readonly statistics: Record<string, number>;
    } & Reply);

const STATISTICS_MILLISECONDS: number = 100;

function createContext(port: MessagePort, mailbox: Mailbox): TaskContext {
  const statistics = {};
  const send = (message: WorkerMessage): void => port.postMessage(message);
  let sentAt = Date.now();
  const checkpoint = (): void => {
    if (Math.abs(Date.now() - sentAt) > STATISTICS_MILLISECONDS) {
      sentAt = Date.now();
      send({ kind: 'working', statistics });
    }
    if (mailbox.order === RUN) return;
    while (mailbox.acceptPause()) {
      send({ kind: 'paused', statistics });
      mailbox.sleepUntil(() => mailbox.order !== PAUSED);
    }
    if (mailbox.order === STOP) throw new Interrupted('the answer is no longer wanted');
  };
  mainThread.ask = <Result>(handler: string, value: unknown): Result => {
    send({ kind: 'ask', handler, value });
    for (let reply: Reply | undefined; ; checkpoint()) {
      mailbox.sleepUntil(() => {
        reply = receiveMessageOnPort(port)?.message;
        return reply !== undefined || mailbox.order !== RUN;
      });
      if (reply?.error) throw fromPlain(reply.error);
      if (reply) return reply.result as Result;
    }
  };
  return {
    checkpoint,
    statistics,
    report: (progress) => mailbox.report(progress),
    tell: (handler, value) => send({ kind: 'tell', handler, value }),
  };
}

/** Makes this worker one of a pool's. Inputs and results are plain data. */
export function serve(
  tasks: Record<string, (input: never, context: TaskContext) => unknown>,
): void {
  const port = parentPort as MessagePort;
  const mailbox = new Mailbox(workerData.words);
  const known: Record<string, unknown> = {};
  port.on('message', async (message: TaskMessage | Reply) => {
    // A reply can come after its task has been stopped.
    if (!('name' in message)) return;
    mailbox.begin();
    Object.assign(known, message.changed);
    const input = Object.fromEntries(message.fields.map((field) => [field, known[field]]));
    const context = createContext(port, mailbox);
    const end = (reply: Reply): void =>
      port.postMessage({ kind: 'ended', statistics: context.statistics, ...reply });
    try {
      end({ result: await tasks[message.name](input as never, context) });
    } catch (error) {
      end({ error: toPlain(error) });
    }
  });
}
