import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli, scratchFolder } from '../support/cli.js';

const FORMULA = 'p cnf 1 2\n1 0\n-1 0\n';

test.each([
  'boundary prove',
  'boundary miter',
  'boundary eliminate --variables 1',
  'pqe solve --take 1',
])('%s keeps the formula when it is named as the output', (command) => {
  const folder = scratchFolder({ 'f.cnf': FORMULA, 'old.trace': '3 0 1 2 0\nend\n' });
  const formula = join(folder, 'f.cnf');
  for (const input of ['missing.trace', 'old.trace', 'f.cnf']) {
    expect(runCli([...command.split(' '), join(folder, input), '-o', formula]).status).toBe(2);
    expect(readFileSync(formula, 'utf8')).toBe(FORMULA);
  }
});
