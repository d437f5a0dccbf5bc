import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { runCli, scratchFolder } from '../support/cli.js';

function boundary(cwd: string, words: string) {
  const { status, stdout } = runCli(['boundary', ...words.split(' '), '--json'], { cwd });
  return { status, ...JSON.parse(stdout || '{}') };
}

describe('latchwork boundary', () => {
  it('writes a miter and proofs, checks them and measures them', () => {
    const cwd = scratchFolder({ 'c.aag': 'aag 5 3 0 1 2\n2\n4\n6\n10\n8 3 5\n10 9 6\n' });
    expect(boundary(cwd, 'miter c.aag -o m.cnf --proof short')).toMatchObject({ resolutions: 14 });
    expect(boundary(cwd, 'smr m.cnf --proof short')).toMatchObject({ status: 0, share: 1 });
    const { resolutions } = boundary(cwd, 'prove m.cnf -o points');
    expect(boundary(cwd, 'check m.cnf points')).toEqual({
      status: 0,
      verdict: 'valid',
      resolutions,
    });
  });

  it('answers no for a satisfiable formula, and leaves no proof behind', () => {
    const cwd = scratchFolder({ 'f.cnf': 'p cnf 2 2\n1 0\n-1 -2 0\n', old: '3 0 1 2 0\n' });
    expect(boundary(cwd, 'check f.cnf old')).toMatchObject({ status: 10, verdict: 'invalid' });
    expect(boundary(cwd, 'prove f.cnf -o old')).toMatchObject({ status: 10, model: [1, -2] });
    expect(existsSync(join(cwd, 'old'))).toBe(false);
  });

  it('finds and eliminates the points of the named variables', () => {
    const cwd = scratchFolder({ 'f.cnf': 'p cnf 3 3\n1 2 0\n-1 3 0\n-3 0\n' });
    expect(boundary(cwd, 'find f.cnf --variables 1').points).toEqual([
      { variable: 1, literal: 1, removable: true, falsified: [1], point: [-1, -2, -3] },
    ]);
    const { formula } = boundary(cwd, 'eliminate f.cnf --variables 1 --drop');
    expect(formula).toBe('p cnf 3 2\n-3 0\n2 3 0\n');
    expect(boundary(cwd, 'find f.cnf --variables 4').status).toBe(2);
  });
});
