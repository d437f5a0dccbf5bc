import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli, scratchFolder } from '../support/cli.js';

// b0 fails once input 0 has been high. b1 reads a latch that stays 0.
const MODEL = 'aag 3 1 2 0 0 2\n2\n4 2\n6 6\n4\n6\nb0 quiet\nb1 stuck\n';

test('info gives sizes and cones, from standard input too', () => {
  expect(runCli(['info', '-', '--json'], { input: MODEL }).json()).toMatchObject({
    ...{ inputs: 1, latches: 2, gates: 0 },
    properties: [
      { id: 'b0', name: 'quiet', cone: { inputs: 1, latches: 1, gates: 0 } },
      { id: 'b1', name: 'stuck', cone: { inputs: 0, latches: 1, gates: 0 } },
    ],
  });
});

test('replay says yes, no or undecided, and leaves no waveform of an invalid witness', () => {
  const cwd = scratchFolder({ 'my model.AIG': MODEL });
  const replay = (input) =>
    runCli(['replay', 'my model.AIG', '-', '--vcd', 'w.vcd'], { cwd, input });
  const valid = replay('1\nb0\n00\n1\nx\n.\n');
  expect([valid.status, valid.stdout]).toEqual([
    0,
    expect.stringContaining('b0 (quiet) fails at step 1'),
  ]);
  expect(readFileSync(join(cwd, 'w.vcd'), 'utf8')).toContain('fails_b0_quiet');
  expect(replay('1\nb1\n00\n1\n1\n.\n').status).toBe(10);
  expect(existsSync(join(cwd, 'w.vcd'))).toBe(false);
  expect(replay('0\nb1\n.\n').status).toBe(30);
});

test('certify checks the properties that it is asked for', () => {
  const proof = 'aag 3 1 2 0 0 1\n2\n4 2\n6 6\n6\nc\nLatchwork certificate for b1\n';
  const cwd = scratchFolder({ model: MODEL, proof });
  const certify = (...options) => runCli(['certify', 'model', 'proof', ...options], { cwd });
  expect(certify('--property', 'stuck')).toMatchObject({
    status: 0,
    stdout: 'valid: it proves b1 (stuck)\n',
  });
  expect(certify()).toMatchObject({
    status: 10,
    stdout: expect.stringContaining('add --property b1'),
  });
  expect(certify('--property', 'stuk')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('did you mean "stuck"'),
  });
});

test.each([[['info', 'model', '--aiger', '-']], [['replay', 'model', 'witness', '--vcd', '-']]])(
  '%j does not mix a file into its JSON',
  (line) => {
    const cwd = scratchFolder({ model: MODEL, witness: '1\nb0\n00\n1\nx\n.\n' });
    expect(runCli([...line, '--json'], { cwd })).toMatchObject({ status: 2, stdout: '' });
  },
);
