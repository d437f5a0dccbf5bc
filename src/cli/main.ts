import { isMainThread } from 'node:worker_threads';
import { serve } from '../check/pool/serve.js';
import { InputError } from '../io/input-error.js';
import { splitPlainLine } from './arguments.js';
import { type CommandTable, EXIT_STATUS } from './command.js';
import { invoke, work } from './invoke.js';
import { withoutSimulatorWords } from './simulator-words.js';
import { complain, print } from './terminal.js';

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

/** Runs the process's command line. The program is also the worker on which commands `work`. */
export function runCommands(table: CommandTable): void {
  if (!isMainThread) return serve({ main: (input, task) => work(table, input, task) });
  runProgram(async () => {
    const line = await withoutSimulatorWords(table, process.argv.slice(2));
    const request =
      (await splitPlainLine(table, line)) ??
      (await (await import('./grammar.js')).splitLine(table, line));
    if (typeof request !== 'string') return invoke(request);
    print(request);
    return EXIT_STATUS.yes;
  });
}
