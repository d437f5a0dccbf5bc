// The worker's side: runs one job after another, and obeys the mailbox at every checkpoint.
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { Progress } from '../../../engines/engine.js';
import type { ProgramOutput, RunProgram } from '../../sat/external-solver.js';
import { type Checkpoint, Interrupted } from '../../sat/solver.js';
import { type Mailbox, PAUSED, RUN, STOP } from './mailbox.js';
import {
  type Assignment,
  type Ending,
  failureOf,
  type FromWorker,
  type ToWorker,
} from './messages.js';

export interface JobContext {
  readonly checkpoint: Checkpoint;
  readonly statistics: Record<string, number>;
  /** The main thread runs the user's DIMACS program, so that it can always end it. */
  readonly runProgram: RunProgram;
  report(progress: Progress): void;
}

export type Job = (input: never, shared: never, context: JobContext) => unknown;

function createContext(port: MessagePort, mailbox: Mailbox): JobContext {
  const statistics = {};
  const send = (message: FromWorker): void => port.postMessage(message);
  const checkpoint = (): void => {
    if (mailbox.order === RUN) return;
    while (mailbox.acceptPause()) {
      send({ kind: 'paused', statistics });
      mailbox.sleepUntil(() => mailbox.order !== PAUSED);
    }
    if (mailbox.order === STOP) throw new Interrupted('the answer is no longer wanted');
  };
  const runProgram: RunProgram = (dimacs) => {
    send({ kind: 'solve', dimacs });
    let output: ProgramOutput | undefined;
    while (!output) {
      mailbox.sleepUntil(() => {
        output = receiveMessageOnPort(port)?.message.output;
        return output !== undefined || mailbox.order !== RUN;
      });
      checkpoint();
    }
    return output;
  };
  return { checkpoint, statistics, runProgram, report: (progress) => mailbox.report(progress) };
}

export function serve(port: MessagePort, mailbox: Mailbox, jobs: Record<string, Job>): void {
  const shared = {};

  async function perform(assignment: Assignment): Promise<FromWorker> {
    Object.assign(shared, assignment.shared);
    const context = createContext(port, mailbox);
    let ending: Ending<unknown>;
    try {
      context.checkpoint();
      const job = jobs[assignment.name];
      ending = {
        kind: 'done',
        result: await job(assignment.input as never, shared as never, context),
      };
    } catch (error) {
      ending = error instanceof Interrupted ? { kind: 'stopped' } : failureOf(error);
    }
    return { kind: 'ended', ending, statistics: context.statistics };
  }

  port.on('message', async (message: ToWorker) => {
    if (message.kind === 'job') port.postMessage(await perform(message));
  });
}
