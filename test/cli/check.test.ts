import { spawn, spawnSync } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { ProgressLines } from '../../src/cli/progress.js';
import { builtFile } from '../../src/io/built-file.js';
import { runCli, scratchFolder } from '../support/cli.js';
import { counterReaching, FAR } from '../support/counters.js';

const EVIDENCE = ['--witness', 'w.aiw', '--certificate', 'c.aag', '--vcd', 'v.vcd', '--jobs', '1'];
const STALE = { 'w.aiw': 'old', 'c.aag': 'old', 'v.vcd': 'old' };

const start = (args, cwd) => spawn(process.execPath, [builtFile('latchwork.js'), ...args], { cwd });

function isRunning(pid) {
  try {
    return !/\) Z/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

describe('latchwork check', () => {
  it.each([
    ['never', [], 0, /^safe: b0 holds/, ['c.aag']],
    [3, [], 10, /^unsafe: b0 fails at step 3 .*<- fails/s, ['v.vcd', 'w.aiw']],
    [4, ['--engine', 'bmc', '--depth', '3'], 30, /^unknown: b0 has no bug up to bound 3/, []],
  ])(
    'leaves only the evidence of this run, for a count of %s',
    (value, flags, status, text, files) => {
      const cwd = scratchFolder({ 'a.aig': counterReaching(value), ...STALE });
      const run = runCli(['check', 'a.aig', ...EVIDENCE, ...flags], { cwd });
      expect(run).toMatchObject({ status, stdout: expect.stringMatching(text), stderr: '' });
      expect(readdirSync(cwd).sort()).toEqual(['a.aig', ...files]);
      for (const file of files)
        expect(readFileSync(join(cwd, file), 'utf8')).toMatch(/^(aag |1\nb0\n|\$)/);
    },
  );

  it('prints one JSON object, and logs apart from it', () => {
    const input = counterReaching('never', 2);
    const run = runCli(['check', '-', '--json', '--log-level', 'info', '--jobs', '1'], { input });
    const shared = { engine: expect.any(String), seconds: expect.any(Number) };
    expect(run.json()).toMatchObject({
      verdict: 'unsafe',
      properties: [
        { ...shared, id: 'b0', name: 'b0', verdict: 'safe' },
        { ...shared, id: 'b1', name: 'b1', verdict: 'unsafe', depth: 2 },
      ],
    });
    expect(JSON.parse(run.stderr.split('\n')[0]).msg).toBe('decided');
  });

  it('keeps a name from steering the terminal', () => {
    const { stdout } = runCli(['check', '-', '--jobs', '1'], {
      input: 'aag 0 0 0 0 0 1\n1\nb0 a\x1b[2Jb\n',
    });
    expect(stdout).toContain('b0 "a\\x1b[2Jb" fails at step 0');
  });

  it.each([
    [['far.aig', '--witness', 'far.aig'], /far.aig: cannot be written: it is also an input/],
    [['far.aig', '--certificate', 'absent/c.aig'], /absent.c.aig: cannot be written/],
    [['--certificate', 'far.aig', 'proof.aig'], /proof.aig: cannot be read: no such file/],
    [['far.aig', '--witness', '/dev/stdout', '--json'], /only one result can go to standard/],
    [['far.aig', '--witness', '-', '--vcd', '-'], /only one result can go to standard/],
    [['empty.aag'], /empty.aag: the circuit has no property/],
    [['far.aig', 'empty.aag'], /one AIGER file|Verilog/],
  ])('refuses %j before any search', (args, message) => {
    const cwd = scratchFolder({ 'far.aig': counterReaching(FAR), 'empty.aag': 'aag 0 0 0 0 0\n' });
    const run = runCli(['check', ...args], { cwd });
    expect(run).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
    expect(readFileSync(join(cwd, 'far.aig'))).toEqual(counterReaching(FAR));
  });

  it.runIf(existsSync('/dev/full'))('keeps the verdict and other evidence if a disk fills', () => {
    const cwd = scratchFolder({ 'a.aig': counterReaching(1) });
    const run = runCli(['check', 'a.aig', '--witness', '/dev/full', '--vcd', 'v.vcd'], { cwd });
    expect(run.status).toBe(2);
    expect(run.stderr).toMatch(/the disk is full\nThe verdict was "unsafe"/);
    expect(readdirSync(cwd).sort()).toEqual(['a.aig', 'v.vcd']);
  });

  it.runIf(existsSync('/dev/full'))('answers even if its warnings cannot be written', () => {
    const vacuous = 'aag 0 0 0 0 0 1 1\n1\n0\n';
    const command = [process.execPath, builtFile('latchwork.js'), 'check', '-', '--jobs', '1'];
    const run = spawnSync('sh', ['-c', 'exec "$@" 2>/dev/full', 'sh', ...command], {
      input: vacuous,
    });
    expect([run.status, String(run.stdout)]).toEqual([0, expect.stringMatching(/^safe: b0/)]);
  });

  it('says "unknown" when the memory limit leaves no engine', () => {
    const run = runCli(['check', '-', '--memory', '20', '--json', '--jobs', '1'], {
      input: counterReaching(FAR),
    });
    expect([run.status, run.json().properties[0].reason]).toEqual([30, 'memory']);
  });

  it('never takes a failing SAT solver for a checked proof', () => {
    const cwd = scratchFolder({
      'a.aig': counterReaching('never'),
      solver: 'cat > /dev/null; exit 20',
    });
    const run = runCli(['check', 'a.aig', '--certify', '--sat-solver', 'sh solver', ...EVIDENCE], {
      cwd,
    });
    expect(run).toMatchObject({
      status: 30,
      stderr: expect.stringContaining('the SAT solver failed'),
    });
    expect(readdirSync(cwd)).not.toContain('c.aag');
  });

  it.runIf(process.platform === 'linux').each(['SIGINT', 'SIGTERM'])(
    'reports on %s, and leaves no process or file',
    async (signal) => {
      const solver = 'sleep 1000 & echo $! > pid; wait';
      const cwd = scratchFolder({ 'a.aig': counterReaching('never'), solver, pid: '' });
      const child = start(
        ['check', 'a.aig', '--certify', '--sat-solver', 'sh solver', ...EVIDENCE],
        cwd,
      );
      const pid = () => Number(readFileSync(join(cwd, 'pid'), 'utf8'));
      await vi.waitUntil(pid, { timeout: 100_000 });
      const [output, closed] = [child.stdout.toArray(), once(child, 'close')];
      child.kill(signal);
      expect((await closed)[0]).toBe(30);
      expect((await output).join('')).toMatch(/^unknown: b0 .*interrupted/);
      await vi.waitUntil(() => !isRunning(pid()), { timeout: 100_000 });
      expect(readdirSync(cwd).sort()).toEqual(['a.aig', 'pid', 'solver']);
    },
  );

  it.each([[[]], [['--property', 'b0', '--witness', '-']]])(
    'ends quietly when its reader has gone, with %j',
    async (flags) => {
      const cwd = scratchFolder({ 'a.aig': counterReaching(1, FAR) });
      const child = start(['check', 'a.aig', '--jobs', '1', ...flags], cwd);
      child.stdout.destroy();
      const [errors, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
      expect({ errors, status }).toEqual({ errors: [], status: 10 });
    },
  );
});

describe.runIf(process.platform === 'linux')('latchwork certify, with an outside solver', () => {
  const model = 'aag 3 0 2 0 1 1\n2 4 1\n4 2\n6\n6 2 4\n';
  const proof = 'aag 3 0 2 0 1 1\n2 4 1\n4 2\n7\n6 3 5\n';
  const line = ['certify', 'model', 'proof', '--sat-solver', 'sh solver', '--json'];
  const solver = 'sleep 1000 & echo $! > pid; wait';

  it('reports on SIGTERM, and leaves no process', async () => {
    const cwd = scratchFolder({ model, proof, solver, pid: '' });
    const child = start(line, cwd);
    const pid = () => Number(readFileSync(join(cwd, 'pid'), 'utf8'));
    await vi.waitUntil(pid, { timeout: 100_000 });
    const [output, closed] = [child.stdout.toArray(), once(child, 'close')];
    child.kill('SIGTERM');
    expect((await closed)[0]).toBe(30);
    expect(JSON.parse((await output).join('')).reason).toBe('interrupted');
    await vi.waitUntil(() => !isRunning(pid()), { timeout: 100_000 });
  });

  it.each([
    [solver, ['--timeout', '0.5'], /^timeout$/],
    ['cat > /dev/null; exit 20', [], /^the SAT solver failed: (?!the SAT solver)/],
  ])('is undecided after `%s`', (script, flags, reason) => {
    const cwd = scratchFolder({ model, proof, solver: script });
    const run = runCli([...line, ...flags], { cwd });
    expect([run.status, run.json().reason]).toEqual([30, expect.stringMatching(reason)]);
  });
});

it('redraws progress in place, within the width of the terminal', () => {
  const written = [];
  const write = (text) => written.push(text);
  const terminal = Object.assign(new EventEmitter(), { columns: 21, rows: 9, write });
  const lines = new ProgressLines(terminal);
  lines.draw([{ engine: 'ic3', properties: ['b0'], stage: 'frame 3', seconds: 1.25 }]);
  lines.erase();
  expect(written).toEqual(['b0  ic3  frame 3  1.\n', '\r\x1b[1A\x1b[J']);
  expect(() => terminal.emit('error', new Error('the terminal has hung up'))).not.toThrow();
});
