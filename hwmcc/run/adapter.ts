import { EXIT_STATUS } from '../../src/cli/command.js';
import { builtFile } from '../../src/io/built-file.js';
import type { Claim, Job, Plan, Status } from '../model.js';
import type { Measurement } from './measure.js';

/** One job, about to run. The paths are absolute. */
export interface Attempt extends Job {
  readonly plan: Plan;
  readonly circuit: string;
  /** A folder of its own, which holds the two files below if they get written. */
  readonly scratch: string;
  readonly witness: string;
  readonly certificate: string;
  readonly signal: AbortSignal;
}

/** What a program's output means. */
export interface Reading extends Claim {
  readonly status: Status;
  readonly depth?: number;
  readonly bound?: number;
  readonly note?: string;
}

export interface Launch {
  readonly command: readonly string[];
  readonly folder: string;
  /** The seconds past the limit that a program gets if it keeps the limit itself. */
  readonly grace?: number;
}

/** How to run one kind of entrant. */
export interface Adapter {
  /** Is not timed. A reading means that there is nothing to run. */
  prepare(attempt: Attempt): Launch | Reading | Promise<Launch | Reading>;
  read(measurement: Measurement): Reading;
}

export const undecided = (status: Status, note?: string): Reading => ({
  status,
  verdict: 'unknown',
  note,
});

/** The command line of one of our own programs. */
export const ownProgram = (name: string, ...words: string[]): string[] => [
  process.execPath,
  builtFile(`${name}.js`),
  ...words,
];

/** Whether one of our own programs ran to its end. */
export const hasAnswered = ({ exitStatus }: Measurement): boolean =>
  [EXIT_STATUS.yes, EXIT_STATUS.no, EXIT_STATUS.undecided].some((each) => each === exitStatus);

export const flag = (name: string, value: string | number | undefined): string[] =>
  value === undefined ? [] : [`--${name}`, String(value)];
