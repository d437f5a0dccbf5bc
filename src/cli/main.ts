import { InputError } from '../io/input-error.js';
import { checkpointAfter, Interrupted } from '../sat/solver.js';
import { argumentsOf, type Invocation, splitPlainLine } from './arguments.js';
import { type Answer, type CommandTable, EXIT_STATUS, type Log } from './command.js';
import { catchInterrupts } from './interrupts.js';
import { complain, print } from './terminal.js';

/** The answer of a command that was stopped before it had one of its own. */
const cutShort = (isTimeout: boolean): Answer => ({
  status: 'undecided',
  json: { verdict: 'unknown', reason: isTimeout ? 'timeout' : 'interrupted', properties: [] },
  text: `unknown: ${isTimeout ? 'out of time' : 'interrupted'}`,
});

async function openLog(level: string): Promise<Log> {
  if (level === 'silent') return { info: () => {}, debug: () => {} };
  const { default: pino } = await import('pino');
  const log: Log = pino<never>(
    { level, base: undefined },
    pino.destination({ dest: 2, sync: true }),
  );
  return log;
}

async function invoke(invocation: Invocation): Promise<number> {
  const args = argumentsOf(invocation);
  const timeout = (args.timeout as number | undefined) ?? Infinity;
  const secondsLeft = (): number => timeout - performance.now() / 1000;
  const context = {
    checkpoint: checkpointAfter(secondsLeft()),
    log: await openLog(args['log-level'] as string),
    warn: (message: string) => complain(`warning: ${message}`),
    catchInterrupts,
  };
  let answer: Answer;
  try {
    answer = await invocation.command.run(args as never, context);
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
    answer = cutShort(secondsLeft() <= 0);
  }
  print(args.json ? JSON.stringify(answer.json, undefined, 2) : answer.text);
  return EXIT_STATUS[answer.status];
}

/** Runs a program to its exit status, and ends the process without waiting for anything else. */
export function runProgram(program: () => Promise<number>): void {
  const fail = (error: unknown): never => {
    if (error instanceof InputError) {
      complain(error.message);
      process.exit(EXIT_STATUS.badInput);
    }
    complain(`internal error: ${error instanceof Error ? error.stack : String(error)}`);
    process.exit(EXIT_STATUS.fault);
  };
  process.on('uncaughtException', fail);
  program().then((status) => process.exit(status), fail);
}

/** Runs one command line, and returns its exit status. */
export async function main(table: CommandTable, line: readonly string[]): Promise<number> {
  const request =
    (await splitPlainLine(table, line)) ??
    (await (await import('./grammar.js')).splitLine(table, line));
  if (typeof request !== 'string') return invoke(request);
  print(request);
  return EXIT_STATUS.yes;
}
