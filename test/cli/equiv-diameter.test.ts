import { describe, expect, it } from 'vitest';
import { timer } from '../../circuits/timer.js';
import { formatAiger } from '../../src/aiger/write.js';
import { runCli, scratchFolder } from '../support/cli.js';

const ascii = (circuit) => formatAiger(circuit, 'ascii');

describe('diameter', () => {
  it('gives both kinds, and says over which latches', () => {
    // Two latches load the inputs: every state is one step away, and a path can visit all four.
    const input = 'aag 4 2 2 0 0\n2\n4\n6 2\n8 4\n';
    expect(runCli(['diameter', '-'], { input })).toMatchObject({
      status: 0,
      stdout: "reachability diameter: 1 transition, over the circuit's 2 latches\n",
    });
    const recurrence = runCli(['diameter', '-', '--kind', 'recurrence', '--json'], { input });
    expect(recurrence.json()).toMatchObject({ kind: 'recurrence', diameter: 3, latches: 2 });
  });

  it('gives a lower bound and no diameter at a timeout', () => {
    const run = runCli(['diameter', '-', '--timeout', '0.3', '--json'], {
      input: ascii(timer(30)),
    });
    expect(run.status).toBe(30);
    expect(run.json().lowerBound).toBeGreaterThanOrEqual(0);
    expect(run.json()).not.toHaveProperty('diameter');
  });
});

describe('equiv', () => {
  it('proves by the educated guess, with a certificate of the miter', () => {
    const cwd = scratchFolder({ 'a.aag': ascii(timer(24)), 'b.aag': ascii(timer(24, 'inverted')) });
    const how = '--engine lor-ic --simplify none --miter m.aig --certificate c.aig --json';
    const run = runCli(['equiv', 'a.aag', 'b.aag', ...how.split(' ')], { cwd });
    expect(run.status).toBe(0);
    expect(run.json()).toMatchObject({ verdict: 'equivalent', engine: 'lor-ic' });
    expect(run.json().statistics.clausesRelaxed).toBeGreaterThan(0);
    expect(runCli(['certify', 'm.aig', 'c.aig'], { cwd }).status).toBe(0);
  });

  it('names the output that differs, with a witness for the miter', () => {
    const cwd = scratchFolder({
      'a.aag': 'aag 2 1 1 2 0\n2\n4 2\n2\n4\no0 now\no1 late\n',
      'b.aag': 'aag 1 1 0 2 0\n2\n0\n2\no0 late\no1 now\n',
    });
    const run = runCli(['equiv', 'a.aag', 'b.aag', '--miter', 'm.aag', '--witness', 'w'], { cwd });
    expect(run.status).toBe(10);
    expect(run.stdout).toMatch(
      /^different: .* step 1 .*\n {2}output .late. is 1 in A and 0 in B\n\n/,
    );
    expect(runCli(['replay', 'm.aag', 'w'], { cwd }).status).toBe(0);

    const shallow = runCli(['equiv', 'a.aag', 'b.aag', '--depth', '0', '--json'], { cwd });
    expect(shallow.status).toBe(30);
    expect(shallow.json()).toMatchObject({ verdict: 'unknown', bound: 0 });
  });

  it('gives standard output to one result only', () => {
    const cwd = scratchFolder({ a: 'aag 1 1 0 1 0\n2\n2\n', b: 'aag 1 1 0 1 0\n2\n0\n' });
    const equiv = (...words) => runCli(['equiv', 'a', 'b', '--jobs', '1', ...words], { cwd });
    expect(equiv('--witness', '-')).toMatchObject({ status: 10, stdout: '1\nb0\n\n1\n.\n' });
    expect(equiv('--miter', '-', '--json')).toMatchObject({ status: 2, stdout: '' });
    expect(equiv('--miter', '-', '--witness', '-')).toMatchObject({ status: 2, stdout: '' });
  });
});
