import type { Comparison } from '../comparison.js';
import { cactusPlot, leadingPair, scatterPlot } from '../plots.js';
import { element, menu, note, section } from './dom.js';

function saveButton(figure: HTMLElement, download: string): HTMLElement {
  const onclick = (): void => {
    const text = new XMLSerializer().serializeToString(figure.children[0]);
    const href = URL.createObjectURL(new Blob([text], { type: 'image/svg+xml' }));
    element('a', { href, download }).click();
  };
  return element('button', { onclick, className: 'save' }, 'Save as SVG');
}

export function cactusSection(comparison: Comparison): HTMLElement {
  const figure = element('figure', {}, cactusPlot(comparison));
  return section(
    'cactus',
    'Cactus plot',
    saveButton(figure, 'cactus.svg'),
    note('Each engine’s times, in rising order. Further right and lower is better.'),
    figure,
  );
}

export function scatterSection(comparison: Comparison): HTMLElement {
  const { engines, rows } = comparison;
  const menus = leadingPair(comparison).map((column, axis) =>
    menu(['Horizontal engine', 'Vertical engine'][axis], engines, column),
  );
  const figure = element('figure');
  const tally = note('');
  const redraw = (): void => {
    const [across, up] = menus.map(({ selectedIndex }) => selectedIndex);
    const wins = (winner: number, loser: number): number =>
      rows.filter(({ cells }) => {
        const [mine, theirs] = [cells[winner], cells[loser]];
        return mine?.solved && (!theirs?.solved || mine.wallSeconds < theirs.wallSeconds);
      }).length;
    figure.replaceChildren(scatterPlot(comparison, [across, up]));
    tally.textContent = `${engines[across]} wins ${wins(across, up)} (above the diagonal), ${engines[up]} wins ${wins(up, across)}. ∞ is unsolved.`;
  };
  for (const each of menus) each.onchange = redraw;
  redraw();
  const controls = element('div', { className: 'controls' }, menus[0], 'against', menus[1]);
  return section(
    'scatter',
    'Head to head',
    saveButton(figure, 'scatter.svg'),
    controls,
    figure,
    tally,
  );
}
