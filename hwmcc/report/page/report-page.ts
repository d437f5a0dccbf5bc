// The script of report.html.
import {
  type Comparison,
  problemsOf,
  SCORE_COLUMNS,
  scoresOf,
  VIRTUAL_BEST,
} from '../comparison.js';
import { colourOf } from '../plots.js';
import { count, element, note, section } from './dom.js';
import { cactusSection, scatterSection } from './figures.js';
import { tableSection } from './table.js';

const PROBLEMS_SHOWN: number = 50;

function banner(comparison: Comparison): HTMLElement {
  const problems = problemsOf(comparison);
  if (problems.length === 0) {
    return element('p', { className: 'banner agreed' }, 'No disagreement and no invalid evidence.');
  }
  const items = problems.slice(0, PROBLEMS_SHOWN);
  if (problems.length > items.length)
    items.push(`and ${count(problems.length - items.length)} more`);
  return element(
    'div',
    { className: 'banner problems', role: 'alert' },
    element('h2', {}, `Disagreements: ${count(problems.length)}`),
    element('ul', {}, ...items.map((problem) => element('li', {}, problem))),
  );
}

function scoreSection(comparison: Comparison): HTMLElement {
  const rows = scoresOf(comparison).map((score) => {
    const bar = element('div');
    bar.style.width = `${(100 * score.solved) / comparison.rows.length}%`;
    bar.style.background = colourOf(comparison, score.engine);
    const cells = SCORE_COLUMNS.map(([, , textOf]) => textOf(score)).map((text) =>
      element('td', { className: text === '0' ? 'idle' : '' }, text),
    );
    return element(
      'tr',
      { className: score.engine === VIRTUAL_BEST ? 'best' : '' },
      element('th', { scope: 'row' }, score.engine),
      element('td', { className: 'bar' }, element('div', {}, bar)),
      ...cells,
    );
  });
  const head = element(
    'tr',
    {},
    element('th', { colSpan: 2 }, 'engine'),
    ...SCORE_COLUMNS.map(([name, title]) => element('th', { title }, name)),
  );
  const table = element('table', {}, element('thead', {}, head), element('tbody', {}, ...rows));
  return section(
    'scores',
    'Scores',
    element('div', { className: 'scroll' }, table),
    note(
      'PAR-2 is the mean wall time in seconds, with twice the limit for an unsolved instance. ' +
        'The virtual best takes the fastest engine on each instance.',
    ),
  );
}

function setupSection({ name, facts }: Comparison['setups'][number], index: number): HTMLElement {
  const pairs = facts.flatMap(([term, text]) => [element('dt', {}, term), element('dd', {}, text)]);
  return section(`setup-${index}`, `How ${name} was run`, element('dl', {}, ...pairs));
}

const comparison = JSON.parse(document.getElementById('data')?.textContent ?? '') as Comparison;
const { title, rows, engines, timeout, caveats, setups } = comparison;
const plots = [
  cactusSection(comparison),
  ...(engines.length > 1 ? [scatterSection(comparison)] : []),
];
document.title = `${title} · Latchwork benchmark`;
document.body.append(
  element(
    'main',
    {},
    element('h1', {}, title),
    note(
      `Latchwork benchmark · instances: ${count(rows.length)} · engines: ${engines.length} · time limit: ${timeout} s`,
    ),
    banner(comparison),
    ...caveats.map((caveat) => element('p', { className: 'banner caveat' }, caveat)),
    scoreSection(comparison),
    element('div', { className: 'plots' }, ...plots),
    tableSection(comparison),
    ...setups.map(setupSection),
  ),
);
