// What a report shows, as plain data. The page gets it as JSON, so nothing here may need Node.
import type { Result, Verdict } from '../model.js';

export interface Cell extends Result {
  /** Its evidence is invalid, or its verdict lost a disagreement. */
  readonly refuted: boolean;
  /** It counts: in time, and not refuted. */
  readonly solved: boolean;
}

export interface Row {
  readonly title: string;
  readonly sha256: string;
  readonly expected: Verdict;
  /** What the solving runs say, or else what was expected. */
  readonly verdict: Verdict;
  /** Disagreements and invalid evidence, in words. */
  readonly problems: readonly string[];
  /** By engine. Null where the run has not been made. */
  readonly cells: readonly (Cell | null)[];
}

export interface Comparison {
  readonly title: string;
  /** The smallest of the runs' time limits. */
  readonly timeout: number;
  readonly engines: readonly string[];
  readonly rows: readonly Row[];
  /** Problems on circuits that not all runs share, and which are therefore not in `rows`. */
  readonly otherProblems: readonly string[];
  /** What a reader must know before trusting the scores. */
  readonly caveats: readonly string[];
  /** How each run was made: pairs of a label and a text. */
  readonly setups: readonly { name: string; facts: readonly (readonly [string, string])[] }[];
}

export interface Score {
  readonly engine: string;
  readonly solved: number;
  readonly safe: number;
  readonly unsafe: number;
  /** Solved by no other engine. Absent for the virtual best. */
  readonly unique?: number;
  /** Solved with valid evidence. */
  readonly checked: number;
  readonly refuted?: number;
  /** Crashes, memory-outs and files that could not be read. */
  readonly failed?: number;
  /** The mean wall time, with twice the time limit for each instance that is not solved. */
  readonly par2: number;
}

export const VIRTUAL_BEST: string = 'virtual best';

export const hasFailed = (cell: Cell | null): boolean =>
  cell !== null && ['crash', 'memout', 'bad-input'].includes(cell.status);

export const solversOf = ({ cells }: Row): Cell[] =>
  cells.filter((cell): cell is Cell => cell?.solved === true);

export const fastestOf = (row: Row): Cell | undefined =>
  solversOf(row).sort((a, b) => a.wallSeconds - b.wallSeconds)[0];

export const problemsOf = ({ rows, otherProblems }: Comparison): string[] => [
  ...rows.flatMap(({ title, problems }) => problems.map((problem) => `${title}: ${problem}`)),
  ...otherProblems,
];

/** The solving runs of one engine or, without a column, the fastest on each instance. */
export const solvesOf = ({ rows }: Comparison, column?: number): Cell[] =>
  rows
    .map((row) => (column === undefined ? fastestOf(row) : row.cells[column]))
    .filter((cell): cell is Cell => cell?.solved === true);

/** The best engine first, and the virtual best, if there are several engines, last. */
export function scoresOf(comparison: Comparison): Score[] {
  const { rows, engines, timeout } = comparison;
  const score = (engine: string, solves: Cell[]): Score => {
    const seconds = solves.reduce((sum, cell) => sum + cell.wallSeconds, 0);
    return {
      engine,
      solved: solves.length,
      safe: solves.filter(({ verdict }) => verdict === 'safe').length,
      unsafe: solves.filter(({ verdict }) => verdict === 'unsafe').length,
      checked: solves.filter(({ evidence }) => evidence === 'valid').length,
      par2: (seconds + 2 * timeout * (rows.length - solves.length)) / rows.length,
    };
  };
  const scores = engines.map((engine, column) => ({
    ...score(engine, solvesOf(comparison, column)),
    unique: rows.filter((row) => row.cells[column]?.solved && solversOf(row).length === 1).length,
    refuted: rows.filter(({ cells }) => cells[column]?.refuted).length,
    failed: rows.filter(({ cells }) => hasFailed(cells[column])).length,
  }));
  scores.sort((a, b) => b.solved - a.solved || a.par2 - b.par2);
  if (engines.length === 1) return scores;
  const isChecked = (row: Row): boolean => solversOf(row).some((c) => c.evidence === 'valid');
  const best = score(VIRTUAL_BEST, solvesOf(comparison));
  return [...scores, { ...best, checked: rows.filter(isChecked).length }];
}

/** The columns of a table of scores: heading, explanation, and the text of a cell. */
export const SCORE_COLUMNS: readonly (readonly [string, string, (score: Score) => string])[] = [
  ['solved', 'Answered within the time limit, and not refuted', (s) => `${s.solved}`],
  ['safe', 'Solved: every property holds', (s) => `${s.safe}`],
  ['unsafe', 'Solved: a property fails', (s) => `${s.unsafe}`],
  ['unique', 'Solved by no other engine', (s) => `${s.unique ?? ''}`],
  ['checked', 'Solved, with a valid witness or certificate', (s) => `${s.checked}`],
  [
    'refuted',
    'Invalid evidence, or a verdict that lost a disagreement',
    (s) => `${s.refuted ?? ''}`,
  ],
  ['failed', 'Crashes, memory-outs and unreadable files', (s) => `${s.failed ?? ''}`],
  ['PAR-2', 'Mean seconds, with twice the time limit if unsolved', (s) => s.par2.toFixed(2)],
];

/** What became of a run, in a word. */
export function outcomeOf(cell: Cell): string {
  if (cell.refuted) return 'refuted';
  if (cell.solved) return cell.verdict;
  return cell.status === 'solved' ? 'timeout' : cell.status;
}
