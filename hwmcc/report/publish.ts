// Writes a comparison's files, and sums it up for the terminal.
import { join } from 'node:path';
import colours from 'picocolors';
import type { Answer } from '../../src/cli/command.js';
import { counted, printable } from '../../src/io/text.js';
import { writeWhole } from '../../src/io/write.js';
import {
  type Comparison,
  hasFailed,
  problemsOf,
  type Row,
  SCORE_COLUMNS,
  scoresOf,
} from './comparison.js';
import { formatCsv } from './csv.js';
import { formatHtml } from './html.js';

const PROBLEMS_SHOWN: number = 20;
const FAILURES_SHOWN: number = 5;

function listOf(lines: readonly string[], most: number): string {
  const rest = lines.length > most ? [`and ${lines.length - most} more`] : [];
  return [...lines.slice(0, most), ...rest].map((line) => `\n  ${printable(line)}`).join('');
}

function scoreTable(comparison: Comparison): string {
  const rows = [
    ['engine', ...SCORE_COLUMNS.map(([heading]) => heading)],
    ...scoresOf(comparison).map((score) => [
      printable(score.engine),
      ...SCORE_COLUMNS.map(([, , textOf]) => textOf(score)),
    ]),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const [heading, ...lines] = rows.map((row) =>
    row.map((text, i) => (i === 0 ? text.padEnd(widths[i]) : text.padStart(widths[i]))).join('  '),
  );
  return [colours.bold(heading), ...lines].join('\n');
}

/** A broken file is named once, not once for each engine. */
function failuresIn({ title, cells }: Row): string[] {
  const lines = cells.flatMap((cell) => {
    if (!cell || !hasFailed(cell)) return [];
    const cause = cell.note ?? cell.status;
    return cause.startsWith(`${cell.circuit}: `) ? cause : `${cell.engine} on ${title}: ${cause}`;
  });
  return [...new Set(lines)];
}

function summaryOf(comparison: Comparison, problems: readonly string[]): string[] {
  const { rows, engines, timeout, caveats } = comparison;
  const failures = rows.flatMap(({ cells }) => cells).filter(hasFailed).length;
  const alarm = colours.bold(counted(problems.length, 'DISAGREEMENT', 'DISAGREEMENTS'));
  const size = `${counted(rows.length, 'instance')}, ${counted(engines.length, 'engine')}`;
  return [
    problems.length > 0 ? colours.red(alarm + listOf(problems, PROBLEMS_SHOWN)) : '',
    `${size}, ${timeout} s each.${problems.length > 0 ? '' : colours.green(' No disagreement.')}`,
    scoreTable(comparison),
    failures > 0
      ? `${counted(failures, 'run')} failed:${listOf(rows.flatMap(failuresIn), FAILURES_SHOWN)}`
      : '',
    caveats.map((caveat) => colours.yellow(caveat)).join('\n'),
  ].filter(Boolean);
}

export const publishedFiles = (folder: string): Record<'csv' | 'report', string> => ({
  csv: join(folder, 'results.csv'),
  report: join(folder, 'report.html'),
});

/** Writes results.csv and report.html into the folder. */
export function publish(comparison: Comparison, folder: string): Answer {
  const files = publishedFiles(folder);
  writeWhole(files.csv, formatCsv(comparison));
  writeWhole(files.report, formatHtml(comparison));
  const { rows, timeout, caveats } = comparison;
  const disagreements = problemsOf(comparison);
  const finished = rows.every(({ cells }) => cells.every(Boolean));
  const scores = scoresOf(comparison);
  return {
    status: disagreements.length > 0 ? 'no' : finished ? 'yes' : 'undecided',
    json: { disagreements, finished, instances: rows.length, timeout, scores, caveats, ...files },
    text: [
      ...summaryOf(comparison, disagreements),
      printable(`Wrote ${files.report} and ${files.csv}`),
    ].join('\n\n'),
  };
}
