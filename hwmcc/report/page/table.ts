// The table of all runs: a row for each instance, a column for each engine.
import {
  type Cell,
  type Comparison,
  fastestOf,
  hasFailed,
  outcomeOf,
  type Row,
  solversOf,
} from '../comparison.js';
import { count, element, menu, note, section } from './dom.js';

/** Laying out rows is what takes time, so they come a page at a time. */
const PAGE_ROWS: number = 200;

const FILTERS: readonly (readonly [string, (row: Row) => boolean])[] = [
  ['All instances', () => true],
  ['Safe', ({ verdict }) => verdict === 'safe'],
  ['Unsafe', ({ verdict }) => verdict === 'unsafe'],
  ['Solved by none', (row) => solversOf(row).length === 0],
  ['Solved by one', (row) => solversOf(row).length === 1],
  ['Crashed or failed', ({ cells }) => cells.some(hasFailed)],
  ['Disagreements', ({ problems }) => problems.length > 0],
];

/** What a cell can show: its name, its value and the decimals. */
const MEASURES: readonly (readonly [string, (cell: Cell) => number, number])[] = [
  ['Wall time (s)', (cell) => cell.wallSeconds, 2],
  ['CPU time (s)', (cell) => cell.cpuSeconds, 2],
  ['Peak memory (MB)', (cell) => cell.peakMegabytes, 0],
];

function detailsOf(cell: Cell): string {
  return [
    `${cell.engine}: ${cell.verdict}`,
    `${cell.wallSeconds} s wall, ${cell.cpuSeconds} s CPU, ${cell.peakMegabytes} MB`,
    cell.depth !== undefined && `fails at step ${cell.depth}`,
    cell.bound !== undefined && `no bug up to step ${cell.bound}`,
    `evidence: ${cell.evidence}`,
    cell.note,
  ]
    .filter(Boolean)
    .join('\n');
}

function rowElement(row: Row, measure: number): HTMLElement {
  const [, valueOf, decimals] = MEASURES[measure];
  const fastest = row.cells.length > 1 ? fastestOf(row) : undefined;
  const cells = row.cells.map((cell) => {
    if (!cell) return element('td', { className: 'idle', title: 'not run yet' }, '·');
    const failure = cell.refuted ? 'refuted' : hasFailed(cell) ? 'failed' : 'idle';
    const className = !cell.solved ? failure : cell === fastest ? 'fastest' : '';
    const text = cell.solved ? valueOf(cell).toFixed(decimals) : outcomeOf(cell);
    return element('td', { className, title: detailsOf(cell) }, text);
  });
  return element(
    'tr',
    {},
    element('th', { scope: 'row', title: `SHA-256 ${row.sha256}` }, row.title),
    element('td', { className: `verdict ${row.verdict}` }, row.verdict),
    ...cells,
  );
}

export function tableSection({ rows, engines }: Comparison): HTMLElement {
  const search = element('input', {
    type: 'search',
    placeholder: 'Filter by name',
    ariaLabel: 'Filter by name',
  });
  const filter = menu(
    'Show',
    FILTERS.map(([name]) => name),
  );
  const measure = menu(
    'Measure',
    MEASURES.map(([name]) => name),
  );
  const body = element('tbody');
  const status = element('span', { className: 'note', role: 'status' });
  const more = element('button', {}, 'Show more');
  const collator = new Intl.Collator('en', { numeric: true });
  let [sortedBy, direction] = [0, 1];
  let matches: Row[] = [];

  /** Unsolved runs come last in either direction. */
  const order = (a: Row, b: Row): number => {
    if (sortedBy === 0) return direction * collator.compare(a.title, b.title);
    if (sortedBy === 1) return direction * collator.compare(a.verdict, b.verdict);
    const [first, second] = [a.cells[sortedBy - 2], b.cells[sortedBy - 2]];
    if (!first?.solved || !second?.solved) return Number(!first?.solved) - Number(!second?.solved);
    const [, valueOf] = MEASURES[measure.selectedIndex];
    return direction * (valueOf(first) - valueOf(second));
  };
  const addPage = (): void => {
    const page = matches.slice(body.rows.length, body.rows.length + PAGE_ROWS);
    body.append(...page.map((row) => rowElement(row, measure.selectedIndex)));
    more.hidden = body.rows.length === matches.length;
    status.textContent = `${count(matches.length)} of ${count(rows.length)} instances`;
  };
  const refresh = (): void => {
    const words = search.value.toLowerCase().split(/\s+/);
    const isNamed = ({ title }: Row): boolean =>
      words.every((w) => title.toLowerCase().includes(w));
    matches = rows.filter(isNamed).filter(FILTERS[filter.selectedIndex][1]).sort(order);
    headings.forEach((heading, column) => {
      heading.ariaSort = column !== sortedBy ? null : direction > 0 ? 'ascending' : 'descending';
    });
    body.replaceChildren();
    addPage();
  };
  const headings = ['Instance', 'Verdict', ...engines].map((name, column) => {
    const onclick = (): void => {
      [sortedBy, direction] = [column, column === sortedBy ? -direction : 1];
      refresh();
    };
    const className = column === 1 ? 'verdict' : '';
    return element('th', { scope: 'col', className }, element('button', { onclick }, name));
  });

  search.oninput = filter.onchange = measure.onchange = refresh;
  more.onclick = addPage;
  refresh();
  const table = element('table', {}, element('thead', {}, element('tr', {}, ...headings)), body);
  return section(
    'runs',
    'All runs',
    note(
      'Click a heading to sort, and point at a cell for its details. The fastest run is marked.',
    ),
    element('div', { className: 'controls' }, search, filter, measure, status),
    element('div', { className: 'scroll' }, table, more),
  );
}
