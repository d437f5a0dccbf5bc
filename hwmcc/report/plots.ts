// The plots, for the page and for files. Each is one SVG element that needs no style sheet.
import * as Plot from '@observablehq/plot';
import { type Cell, type Comparison, scoresOf, solvesOf, VIRTUAL_BEST } from './comparison.js';

export type Picture = ReturnType<typeof Plot.plot>;

/** Plot draws into the page's document unless it is given another. */
type Canvas = Pick<Plot.PlotOptions, 'document'>;

const INK: string = '#1f2430';
const GREY: string = '#8a919e';
const VERDICT_COLOURS = { safe: '#0072b2', unsafe: '#d55e00' };
const PALETTE: readonly string[] =
  '#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #6a3d9a #8c564b #b2182b #7f8c00 #17a2b8 #1f2430'.split(
    ' ',
  );
/** Symbols keep the lines apart in black and white. */
const SYMBOLS = ['circle', 'square', 'triangle', 'diamond', 'cross', 'star', 'wye'] as const;
const HEIGHT: number = 440;
const LEGEND_LINE: number = 20;
const CHARACTER_WIDTH: number = 7;
const MOST_DOTS: number = 60;

export const colourOf = ({ engines }: Comparison, engine: string): string =>
  engine === VIRTUAL_BEST ? GREY : PALETTE[engines.indexOf(engine) % PALETTE.length];

/** XML has no way to spell control characters. */
const label = (text: string): string => text.replaceAll(/\p{Cc}/gu, '\ufffd');

/** A logarithmic axis from just below the fastest run to the time limit. */
function timeRange(solves: readonly Cell[], timeout: number): { least: number; ticks: number[] } {
  const fastest = solves.reduce((least, cell) => Math.min(least, cell.wallSeconds), timeout / 10);
  const first = Math.floor(Math.log10(Math.max(fastest, 0.001)));
  const steps = Math.log10(timeout) - first > 4 ? [1] : [1, 2, 5];
  const all = Array.from({ length: 12 }, (_, i) =>
    steps.map((s) => Number(`${s}e${first + i}`)),
  ).flat();
  const least = all.findLast((tick) => tick <= fastest) ?? all[0];
  return {
    least,
    ticks: [
      ...all.filter((tick) => tick >= least && tick < timeout / (timeout / least) ** 0.08),
      timeout,
    ],
  };
}

function draw(options: Plot.PlotOptions): Picture {
  const picture = Plot.plot({ marginTop: 28, marginBottom: 54, marginLeft: 62, ...options });
  const attributes = {
    'font-size': '13',
    'font-family': 'Helvetica, Arial, sans-serif',
    color: INK,
  };
  for (const [name, value] of Object.entries(attributes)) picture.setAttribute(name, value);
  // Plot's own style sheet would override the attributes, and means nothing to a drawing program.
  picture.querySelector('style')?.remove();
  const paper = picture.ownerDocument.createElementNS('http://www.w3.org/2000/svg', 'rect');
  for (const side of ['width', 'height']) paper.setAttribute(side, '100%');
  paper.setAttribute('fill', 'white');
  picture.prepend(paper);
  return picture;
}

const AXIS = { labelAnchor: 'center', labelArrow: 'none', labelOffset: 48 } as const;

/** An axis mark, since a logarithmic scale drops the labels of ticks that are not round. */
function timeTicks(
  axis: 'X' | 'Y',
  label: string,
  ticks: number[],
  unsolved?: number,
): Plot.Markish {
  const text = (tick: number): string => (tick === unsolved ? '∞' : String(tick));
  const options = { ...AXIS, label, text };
  if (axis === 'X') return [Plot.gridX(ticks), Plot.axisX(ticks, options)];
  return [Plot.gridY(ticks), Plot.axisY(ticks, options)];
}

/** For each engine, its times in rising order: the further right a line gets, the better. */
export function cactusPlot(comparison: Comparison, canvas: Canvas = {}): Picture {
  const { engines, timeout } = comparison;
  const { least, ticks } = timeRange(solvesOf(comparison), timeout);
  const ranking = scoresOf(comparison).sort((a, b) => b.solved - a.solved || a.par2 - b.par2);
  const most = Math.max(1, ranking[0].solved);
  const captions = ranking.map(({ engine, solved }) => `${label(engine)} (${solved})`);
  const marginRight = 44 + CHARACTER_WIDTH * Math.max(...captions.map(({ length }) => length));
  const marks = ranking.map(({ engine }, place) => {
    const column = engine === VIRTUAL_BEST ? undefined : engines.indexOf(engine);
    const points = solvesOf(comparison, column)
      .sort((a, b) => a.wallSeconds - b.wallSeconds)
      .map((cell, index) => ({ cell, x: index + 1, y: Math.max(cell.wallSeconds, least) }));
    const colour = colourOf(comparison, engine);
    const dot = { fill: colour, symbol: SYMBOLS[(column ?? 0) % SYMBOLS.length] };
    const legend = { frameAnchor: 'top-right', dy: 8 + place * LEGEND_LINE } as const;
    const stride = Math.ceil(most / MOST_DOTS);
    const dotted = points.filter(({ x }) => (points.length - x) % stride === 0);
    const title = ({ cell }: (typeof points)[number]): string =>
      label(`${cell.engine}: ${cell.circuit}, ${cell.wallSeconds} s`);
    const isBest = column === undefined;
    return [
      Plot.line(points, {
        x: 'x',
        y: 'y',
        stroke: colour,
        strokeDasharray: isBest ? '5 4' : undefined,
      }),
      isBest ? null : Plot.dot(dotted, { x: 'x', y: 'y', r: 2.8, title, ...dot }),
      isBest
        ? Plot.text(['--'], {
            ...legend,
            dx: 20,
            textAnchor: 'middle',
            lineAnchor: 'middle',
            fill: GREY,
            fontWeight: 'bold',
          })
        : Plot.dot([0], { ...legend, dx: 20, r: 4.5, ...dot }),
      Plot.text([captions[place]], {
        ...legend,
        dx: 32,
        textAnchor: 'start',
        lineAnchor: 'middle',
      }),
    ];
  });
  return draw({
    ...canvas,
    ariaLabel: 'Cactus plot',
    width: 560 + marginRight,
    height: Math.max(HEIGHT + 40, 80 + ranking.length * LEGEND_LINE),
    marginRight,
    x: {
      ...AXIS,
      grid: true,
      label: 'Instances solved',
      domain: [0, most],
      ticks: Math.min(most, 8),
      tickFormat: 'd',
      insetRight: 8,
    },
    y: { type: 'log', domain: [least, timeout] },
    marks: [timeTicks('Y', 'Wall time (s)', ticks), Plot.frame({ stroke: GREY }), marks.reverse()],
  });
}

/** A dot for each instance that one of two engines solved. Unsolved runs lie beyond the limit. */
export function scatterPlot(
  comparison: Comparison,
  [across, up]: readonly number[],
  canvas: Canvas = {},
): Picture {
  const { engines, rows, timeout } = comparison;
  const { least, ticks } = timeRange(
    [across, up].flatMap((c) => solvesOf(comparison, c)),
    timeout,
  );
  const beyond = (fraction: number): number => timeout * (timeout / least) ** fraction;
  const unsolved = beyond(0.1);
  const placeOf = (cell: Cell | null): number =>
    cell?.solved ? Math.max(cell.wallSeconds, least) : unsolved;
  const points = rows
    .filter(({ cells }) => cells[across]?.solved || cells[up]?.solved)
    .map(({ title, verdict, cells }) => {
      const times = [across, up].map(
        (c) => `${engines[c]}: ${cells[c]?.solved ? `${cells[c].wallSeconds} s` : 'unsolved'}`,
      );
      return {
        verdict,
        x: placeOf(cells[across]),
        y: placeOf(cells[up]),
        title: [title, ...times].map(label).join('\n'),
      };
    });
  const scale = { type: 'log', domain: [least, beyond(0.14)] } as const;
  const axis = (name: 'X' | 'Y', column: number): Plot.Markish =>
    timeTicks(name, `${label(engines[column])}, wall time (s)`, [...ticks, unsolved], unsolved);
  const verdictMarks = (['safe', 'unsafe'] as const).map((verdict, place) => {
    const dot = { fill: VERDICT_COLOURS[verdict], symbol: SYMBOLS[2 * place], r: 3.8 };
    const legend = { frameAnchor: 'top-left', dy: -13 } as const;
    return [
      Plot.dot(
        points.filter((point) => point.verdict === verdict),
        { x: 'x', y: 'y', title: 'title', fillOpacity: 0.7, ...dot },
      ),
      Plot.dot([0], { ...legend, dx: 6 + 60 * place, ...dot }),
      Plot.text([verdict], { ...legend, dx: 16 + 60 * place, lineAnchor: 'middle' }),
    ];
  });
  const limit = { stroke: GREY, strokeDasharray: '3 3' };
  return draw({
    ...canvas,
    ariaLabel: 'Scatter plot',
    width: HEIGHT,
    height: HEIGHT,
    marginRight: 16,
    x: scale,
    y: scale,
    marks: [
      axis('X', across),
      axis('Y', up),
      Plot.frame({ stroke: GREY }),
      Plot.line(
        [
          [least, least],
          [timeout, timeout],
        ],
        { stroke: GREY },
      ),
      Plot.ruleX([timeout], limit),
      Plot.ruleY([timeout], limit),
      verdictMarks,
    ],
  });
}

/** The columns of the two best engines. */
export function leadingPair(comparison: Comparison): number[] {
  const [first, second = first] = scoresOf(comparison).filter(
    ({ engine }) => engine !== VIRTUAL_BEST,
  );
  return [first, second].map(({ engine }) => comparison.engines.indexOf(engine));
}
