import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { onTestFinished, vi } from 'vitest';
import { writePlan } from '../../hwmcc/store/plan-file.js';
import { readRun } from '../../hwmcc/store/run-folder.js';
import { builtFile } from '../../src/io/built-file.js';
import { scratchFolder } from '../support/cli.js';

/** A latch that stays 0, and one that toggles. */
export const SAFE = 'aag 1 0 1 0 0 1\n2 2\n2\n';
export const UNSAFE = 'aag 1 0 1 0 0 1\n2 3\n2\n';
/** b0 holds and b1 fails. */
export const MIXED = 'aag 2 0 2 0 0 2\n2 2\n4 5\n2\n4\n';

export const until = (condition) => vi.waitUntil(condition, { timeout: 100_000, interval: 50 });

export const linesOf = (path) =>
  existsSync(path) ? readFileSync(path, 'utf8').split('\n').filter(Boolean) : [];

export const csvOf = (run) =>
  parse(readFileSync(join(run, 'results.csv')), { columns: true, bom: true });

export function isRunning(pid) {
  try {
    process.kill(Number(pid), 0);
    return (
      !existsSync('/proc') || !/^State:\s*Z/m.test(readFileSync(`/proc/${pid}/status`, 'utf8'))
    );
  } catch {
    return false;
  }
}

/** Starts the program without waiting for it. */
export function startCli(args, cwd) {
  const child = spawn(process.execPath, [builtFile('latchwork.js'), ...args], { cwd });
  onTestFinished(() => void child.kill('SIGKILL'));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  return { child, ended: once(child, 'close').then(([status]) => ({ status, output })) };
}

/** Circuits c0.aag and up, and a tool that notes each start and waits while its circuit is held. */
export function gatedSet(size) {
  const cwd = scratchFolder({
    'gate.sh': `name=$(basename "$1" .aag); echo "$name $$ $SLURM_JOB_ID" >> starts
      while [ -e "hold-$name" ]; do sleep 0.1; done; echo unsat`,
  });
  mkdirSync(join(cwd, 'set'));
  for (let i = 0; i < size; i++) writeFileSync(join(cwd, 'set', `c${i}.aag`), SAFE);
  const starts = () => linesOf(join(cwd, 'starts')).map((line) => line.split(' '));
  return {
    cwd,
    run: join(cwd, 'run'),
    args: ['bench', 'set', '--tool', 'gate=sh gate.sh {}', '--timeout', '200', '--out', 'run'],
    hold: (name) => writeFileSync(join(cwd, `hold-${name}`), ''),
    release: (name) => rmSync(join(cwd, `hold-${name}`)),
    started: () =>
      starts()
        .map(([name]) => name)
        .sort(),
    /** Waits for the circuit's nth start. */
    async start(name, nth = 0) {
      const [, pid, job] = await until(() => starts().filter(([each]) => each === name)[nth]);
      return { pid, job };
    },
  };
}

/**
 * Stores a run without making it. `table` has a row for each circuit and a cell for each engine:
 * `[verdict, seconds, other fields]`, or null for a run that is still to do.
 */
export function storedRun(
  engines,
  table,
  { timeout = 10, covers = ['b0'], expected = undefined } = {},
) {
  const folder = scratchFolder();
  writePlan(folder, {
    ...{ id: 'id', command: 'latchwork bench', started: '', root: folder, workingFolder: folder },
    keepEvidence: false,
    settings: {
      timeout,
      cores: 1,
      evidence: 'all',
      'evidence-timeout': 1,
      slurm: false,
      latchwork: '1',
    },
    entrants: engines.map((name) => ({ name, kind: 'latchwork', words: [], version: '' })),
    instances: Object.keys(table).map((circuit) => ({
      circuit,
      covers,
      sha256: `hash of ${circuit}`,
    })),
    expected,
  });
  const lines = Object.entries(table).flatMap(([circuit, cells]) =>
    cells.flatMap((cell, column) => {
      if (!cell) return [];
      const [verdict, wallSeconds, rest] = cell;
      const status = verdict === 'unknown' ? 'timeout' : 'solved';
      const usage = { wallSeconds, cpuSeconds: wallSeconds / 2, peakMegabytes: 50 };
      const result = { circuit, engine: engines[column], status, verdict, ...usage };
      return `${JSON.stringify({ ...result, evidence: 'none', machine: 'm', finished: '', ...rest })}\n`;
    }),
  );
  writeFileSync(join(folder, 'results.jsonl'), lines.join(''));
  return readRun(folder);
}
