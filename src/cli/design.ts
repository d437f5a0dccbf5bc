import type { Circuit } from '../aiger/circuit.js';
import { InputError } from '../io/input-error.js';
import { ENDING_SIGNALS } from '../io/signals.js';
import { Interrupted } from '../sat/solver.js';
import { type DesignOptions, isVerilog, loadDesign } from '../verilog/design.js';
import type { CommandContext, Option } from './command.js';

export const VERILOG_OPTIONS = {
  top: { type: 'string', description: 'Verilog: the top module' },
  define: {
    type: 'string',
    repeated: true,
    short: 'D',
    description: 'Verilog: a macro, as NAME or NAME=VALUE',
  },
  include: {
    type: 'string',
    repeated: true,
    short: 'I',
    description: 'Verilog: a folder with included files',
  },
} as const satisfies Record<string, Option>;

/** The options of a command that shows the signals of an AIGER or Verilog design. */
export const DESIGN_OPTIONS = {
  ...VERILOG_OPTIONS,
  map: { type: 'string', description: "AIGER: signal names from Yosys's write_aiger -map" },
} as const satisfies Record<string, Option>;

/** Every file that the arguments name, so that no output replaces one. */
export const designFiles = (paths: readonly string[], { map }: DesignArguments): string[] =>
  paths.concat(map ?? []);

interface DesignArguments {
  readonly top: string | undefined;
  readonly define: readonly string[];
  readonly include: readonly string[];
  readonly map?: string | undefined;
  readonly ltl?: string | undefined;
}

export function checkStandardInput(paths: readonly string[]): void {
  if (paths.indexOf('-') === paths.lastIndexOf('-')) return;
  throw new InputError('only one file can come from standard input');
}

const POLL_MILLISECONDS = 50;

/** Reads the design. A timeout or Ctrl-C stops Yosys, cleans up after it and throws Interrupted. */
export async function readDesign(
  paths: readonly string[],
  { top, define, include, map, ltl }: DesignArguments,
  context: CommandContext,
  use: Pick<DesignOptions, 'needsAssertion' | 'portsOnly'> = { needsAssertion: ltl === undefined },
): Promise<Circuit> {
  const options = { top, map, defines: define, includeFolders: include, warn: context.warn };
  if (!paths.every(isVerilog)) return loadDesign(paths, options);
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  const timer = setInterval(() => {
    try {
      context.checkpoint();
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
      stop();
    }
  }, POLL_MILLISECONDS);
  for (const name of ENDING_SIGNALS) process.on(name, stop);
  try {
    return await loadDesign(paths, {
      ...options,
      ...use,
      signal: controller.signal,
    });
  } finally {
    clearInterval(timer);
    // Once stopped, the command only reports. A repeat of the signal must not prevent that.
    if (!controller.signal.aborted) for (const name of ENDING_SIGNALS) process.off(name, stop);
  }
}
