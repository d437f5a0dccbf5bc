import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli, scratchFolder } from '../support/cli.js';
import { SAFE } from './support.js';

test('no report replaces the expected results that it was given', () => {
  const known = 'circuit,verdict\na.aag,safe\n';
  const cwd = scratchFolder({ 'a.aag': SAFE, 'results.csv': known });
  const bench = ['bench', 'a.aag', '--tool', 'yes=sh -c "echo unsat" {}', '--out', 'run'];
  expect(runCli(bench, { cwd }).status).toBe(0);
  for (const line of [
    ['report', 'run', '--out', '.', '--expected', 'results.csv'],
    [...bench, '--expected', 'run/results.csv'],
  ]) {
    expect(runCli(line, { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('results.csv: cannot be written: it is also an input'),
    });
  }
  expect(readFileSync(join(cwd, 'results.csv'), 'utf8')).toBe(known);
});
