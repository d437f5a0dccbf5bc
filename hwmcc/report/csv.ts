import { stringify } from 'csv-stringify/sync';
import type { Comparison } from './comparison.js';

/** A row for each run. */
export function formatCsv({ rows }: Comparison): string {
  const records = rows.flatMap(({ cells, expected, sha256 }) =>
    cells.flatMap((cell) => {
      if (!cell) return [];
      const { solved, refuted } = cell;
      return { ...cell, solved: Number(solved), refuted: Number(refuted), known: expected, sha256 };
    }),
  );
  const keys = `circuit property engine status verdict solved refuted known evidence wallSeconds
    cpuSeconds peakMegabytes depth bound note sha256 machine finished`.split(/\s+/);
  const text = stringify(records, {
    header: true,
    columns: keys.map((key) => ({ key, header: key.replace(/[A-Z]/, '_$&').toLowerCase() })),
    escape_formulas: true,
    // Where a spreadsheet splits at semicolons, an unquoted one could start a formula.
    quoted_match: /[;\t\r]/,
  });
  // Excel needs the mark to see UTF-8, but scripts trip over it: it is there only if it matters.
  return /\P{ASCII}/u.test(text) ? `\ufeff${text}` : text;
}
