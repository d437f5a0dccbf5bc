// Draws the page's plots without a browser.
import { parseHTML } from 'linkedom';
import { InputError } from '../../src/io/input-error.js';
import { quoted } from '../../src/io/text.js';
import type { Comparison } from './comparison.js';
import { cactusPlot, leadingPair, type Picture, scatterPlot } from './plots.js';

const { document } = parseHTML('<html></html>');

function serialised(picture: Picture): string {
  picture.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  return `${picture.outerHTML}\n`;
}

export const cactusSvg = (comparison: Comparison): string =>
  serialised(cactusPlot(comparison, { document }));

/** `names` are the engines for the two axes. Without them, the best two are shown. */
export function scatterSvg(comparison: Comparison, names: readonly string[]): string {
  const { engines } = comparison;
  const stranger = names.find((name) => !engines.includes(name));
  if (stranger !== undefined) {
    throw new InputError(`there is no engine ${quoted(stranger)}: there are ${engines.join(', ')}`);
  }
  const pair =
    names.length > 0 ? names.map((name) => engines.indexOf(name)) : leadingPair(comparison);
  return serialised(scatterPlot(comparison, pair, { document }));
}
