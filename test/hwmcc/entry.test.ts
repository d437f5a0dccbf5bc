import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runCli, scratchFolder } from '../support/cli.js';
import { SAFE, UNSAFE } from './support.js';

test.each([
  ['sat', UNSAFE, 'replay'],
  ['unsat', SAFE, 'certify'],
])('the competition entry prints %s, and leaves only its evidence', (answer, circuit, checker) => {
  const cwd = scratchFolder({ 'a.aig': circuit, 'out.sat': 'stale', 'out.unsat': 'stale' });
  const entry = runCli(['a.aig', 'out.sat', 'out.unsat'], { cwd, program: 'latchwork-hwmcc.js' });
  expect([entry.status, entry.stdout]).toEqual([0, `${answer}\n`]);
  expect(readdirSync(cwd).sort()).toEqual(['a.aig', `out.${answer}`]);
  expect(runCli([checker, 'a.aig', `out.${answer}`], { cwd }).status).toBe(0);
});
