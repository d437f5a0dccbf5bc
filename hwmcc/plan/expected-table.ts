// Reads a table of expected results, as a spreadsheet or a script saves it.
import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../../src/io/input-error.js';
import { type Input, textOf } from '../../src/io/read.js';
import { quoted, splitLines } from '../../src/io/text.js';
import type { Verdict } from '../model.js';

export interface ExpectedRow {
  readonly line: number;
  readonly circuit: string;
  readonly property?: string;
  readonly verdict: Verdict;
}

interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

/** Positions of the columns. `property` is -1 if there is none. */
interface Layout {
  readonly body: readonly Row[];
  readonly circuit: number;
  readonly property: number;
  readonly verdict: number;
}

/** The headings that each column may have, the most telling first. */
const HEADINGS = {
  circuit: 'circuit file filename path benchmark instance model design name'.split(' '),
  property: ['property'],
  verdict: 'expected expectedverdict expectedresult verdict result answer status'.split(' '),
};

const WORDS: Readonly<Record<Verdict, RegExp>> = {
  safe: /^(safe|unsat|uns|unsatisfiable|proved|proven|holds|pass|passed)$/i,
  unsafe: /^(unsafe|sat|satisfiable|cex|fail|fails|failed|falsified)$/i,
  unknown: /^(unknown|unk|undecided|unsolved|open|time ?out|mem ?out|#?n\/?a|null|none|[-–—?]?)$/i,
};

const DELIMITERS: readonly string[] = ['\t', ',', ';', '|', ' '];

const verdictOf = (word: string): Verdict | undefined =>
  (Object.keys(WORDS) as Verdict[]).find((verdict) => WORDS[verdict].test(word));

const headingOf = (cell: string): string => cell.toLowerCase().replaceAll(/[^a-z\d]/g, '');

function rowsOf(text: string, delimiter: string): Row[] {
  const rows: Row[] = [];
  parse(text, {
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    ltrim: delimiter !== ' ',
    on_record: (record: string[], { lines }) => {
      // A spreadsheet marks text that looks like a formula with an apostrophe.
      const cells = record.map((cell) => cell.trim().replace(/^"(.*)"$|^'(?=[=+\-@])/s, '$1'));
      const filled = cells.filter(Boolean);
      const isComment = filled[0]?.startsWith('#') && !filled.slice(1).some(verdictOf);
      if (filled.length > 0 && (!isComment || headerIn(cells))) {
        rows.push({ line: lines, cells: delimiter === ' ' ? filled : cells });
      }
      return null;
    },
  });
  return rows;
}

function headerIn(cells: readonly string[]): Omit<Layout, 'body'> | undefined {
  const headings = cells.map(headingOf);
  const [circuit, property, verdict] = Object.values(HEADINGS).map(
    (names) => names.map((name) => headings.indexOf(name)).find((column) => column >= 0) ?? -1,
  );
  return circuit >= 0 && verdict >= 0 ? { circuit, property, verdict } : undefined;
}

/** Titles may stand above the header, and the header may be repeated. */
function layoutByHeader(rows: readonly Row[]): Layout | undefined {
  const start = rows.findIndex(({ cells }) => headerIn(cells));
  const header = start < 0 ? undefined : headerIn(rows[start].cells);
  return header && { ...header, body: rows.slice(start).filter(({ cells }) => !headerIn(cells)) };
}

function layoutWithoutHeader(body: readonly Row[]): Layout | undefined {
  const cells = body[0]?.cells ?? [];
  const verdict = /^[bj]\d+$/i.test(cells[1] ?? '') ? 2 : 1;
  if (!cells[verdict] || !verdictOf(cells[verdict])) return undefined;
  return { body, circuit: 0, property: verdict === 2 ? 1 : -1, verdict };
}

function layoutOf(input: Input): Layout {
  const text = splitLines(textOf(input)).join('\n');
  if (text.trim() === '') throw InputError.inFile(input.name, undefined, 'the file is empty');
  let refusal: InputError | undefined;
  for (const delimiter of DELIMITERS.filter((each) => text.includes(each))) {
    try {
      const rows = rowsOf(text, delimiter);
      const layout = layoutByHeader(rows) ?? layoutWithoutHeader(rows);
      if (layout) return layout;
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
      const cause = 'a quotation mark is misplaced or never closed';
      refusal ??= InputError.inFile(input.name, `line ${String(error.lines)}`, cause);
      // Splitting the same text at spaces would hide the fault.
      if (delimiter !== '\t') break;
    }
  }
  const cause = 'found no header with the columns "circuit" and "verdict": save it as CSV or TSV';
  throw refusal ?? InputError.inFile(input.name, 'line 1', cause);
}

export function readExpectedTable(input: Input): ExpectedRow[] {
  const layout = layoutOf(input);
  return layout.body.map(({ line, cells }) => {
    const refusal = (cause: string): InputError =>
      InputError.inFile(input.name, `line ${line}`, cause);
    const [circuit, id, word] = [layout.circuit, layout.property, layout.verdict].map(
      (column) => cells[column] ?? '',
    );
    const verdict = verdictOf(word);
    // 0, 1, true and false mean opposite things to different tools.
    if (!verdict) throw refusal(`${quoted(word)} is not a verdict: write safe, unsafe or unknown`);
    if (!/^([bj]\d+|-?)$/i.test(id)) {
      throw refusal(`${quoted(id)} is not a property: write one such as b0 or j1, or nothing`);
    }
    if (circuit === '' && verdict !== 'unknown') throw refusal('the verdict names no circuit');
    return { line, circuit, property: id.length > 1 ? id.toLowerCase() : undefined, verdict };
  });
}
