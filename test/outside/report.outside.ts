// Needs Chromium, on the PATH or named by CHROMIUM.
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { compare } from '../../hwmcc/report/compare.js';
import { publish } from '../../hwmcc/report/publish.js';
import { locateProgram } from '../../src/io/locate-program.js';
import { storedRun } from '../hwmcc/support.js';

const HOSTILE = '</script><img src=x onerror="document.title=1">.aig';

let browser;
beforeAll(async () => {
  const executablePath = locateProgram(process.env.CHROMIUM ?? 'chromium');
  expect(executablePath, 'Chromium must be installed').toBeDefined();
  browser = await chromium.launch({ executablePath, args: ['--disable-quic'] });
});
afterAll(() => browser?.close());

/** Also asserts that the page loads nothing and raises no error. */
async function open(engines, table) {
  const run = storedRun(engines, table);
  const url = pathToFileURL(publish(compare([run]), run.folder).json.report).href;
  const page = await browser.newPage({ offline: true });
  const faults = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => faults.push(message.text()));
  page.on('request', (request) => request.url() === url || faults.push(request.url()));
  onTestFinished(() => expect(faults).toEqual([]));
  await page.goto(url);
  return page;
}

const openSample = () =>
  open(['x', 'y', 'z'], {
    'a2.aig': [
      ['safe', 9],
      ['safe', 1],
      ['unknown', 10],
    ],
    'a10.aig': [
      ['unknown', 10],
      ['unsafe', 2],
      ['unknown', 10],
    ],
    'b.aig': [
      ['unsafe', 0.5],
      ['unsafe', 3],
      ['unsafe', 0.1],
    ],
    [HOSTILE]: [
      ['safe', 1],
      ['unsafe', 1],
      ['unknown', 10],
    ],
  });
const names = (page) => page.locator('#runs tbody th').allTextContents();

test('the disagreement comes first, with the name as text', async () => {
  const page = await openSample();
  const first = page.locator('main > :not(h1, .note)').first();
  expect(await first.textContent()).toContain(`${HOSTILE}: safe: x; unsafe: y`);
  expect(await page.locator('img').count()).toBe(0);
});

test('the table sorts and filters', async () => {
  const page = await openSample();
  expect(await names(page)).toEqual([HOSTILE, 'a2.aig', 'a10.aig', 'b.aig']);
  const heading = page.locator('#runs').getByRole('button', { name: 'x', exact: true });
  await heading.click();
  expect((await names(page)).slice(0, 2)).toEqual(['b.aig', 'a2.aig']);
  await heading.click();
  expect((await names(page)).slice(0, 2)).toEqual(['a2.aig', 'b.aig']);
  await page.getByLabel('Show').selectOption('Unsafe');
  expect(await names(page)).toEqual(['b.aig', 'a10.aig']);
  await page.getByLabel('Filter by name').fill('B.');
  await page.getByLabel('Measure').selectOption('CPU time (s)');
  expect(await page.locator('#runs tbody td').allTextContents()).toEqual([
    'unsafe',
    '0.25',
    '1.50',
    '0.05',
  ]);
});

test('the scatter plot switches engines, and is saved as it is shown', async () => {
  const page = await openSample();
  const dots = () => page.locator('#scatter svg title').allTextContents();
  expect(await dots()).toContain('a10.aig\ny: 2 s\nx: unsolved');
  await page.getByLabel('Horizontal engine').selectOption('z');
  expect(await dots()).toEqual(['a2.aig\nz: unsolved\nx: 9 s', 'b.aig\nz: 0.1 s\nx: 0.5 s']);
  const download = page.waitForEvent('download');
  await page.locator('#scatter').getByText('Save as SVG').click();
  const svg = readFileSync(await (await download).path(), 'utf8');
  expect(svg).toMatch(/^<svg [^>]*xmlns=[^]*z, wall time/);
});

test('10,000 runs are all scored, and shown a page at a time', async () => {
  const engines = ['v', 'w', 'x', 'y', 'z'];
  const row = (i) => [
    `c${i}`,
    engines.map((_, column) => ['safe', ((i * (column + 3)) % 997) / 100]),
  ];
  const page = await open(
    engines,
    Object.fromEntries(Array.from({ length: 2000 }, (_, i) => row(i))),
  );
  expect(await page.locator('#cactus').textContent()).toContain('virtual best (2000)');
  await page.getByText('Show more').click();
  expect(await names(page)).toHaveLength(400);
  await page.getByLabel('Filter by name').fill('c1999');
  expect(await names(page)).toEqual(['c1999']);
});
