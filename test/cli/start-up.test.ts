import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runCli, scratchFolder } from '../support/cli.js';

const SPY = `
const vm = require('node:vm');
vm.Script = class extends vm.Script {
  constructor(code, options) {
    super(code, options);
    const line = require('node:path').basename(options.filename) + ' ' + !this.cachedDataRejected;
    require('node:fs').appendFileSync(__dirname + '/loaded', line + '\\n');
  }
};`;

it('V8 accepts the bytecode that the build has stored', () => {
  const cwd = scratchFolder({ 'spy.cjs': SPY, 'stuck.aag': 'aag 1 0 1 0 0 1\n2 2\n2\n' });
  const env = { NODE_OPTIONS: `--require ${JSON.stringify(join(cwd, 'spy.cjs'))}` };
  expect(runCli(['check', 'stuck.aag', '--jobs', '1'], { cwd, env }).stdout).toMatch(/^safe/);
  expect(readFileSync(join(cwd, 'loaded'), 'utf8')).toBe(
    'latchwork.code.js true\ncheck-worker.code.js true\n',
  );
});
