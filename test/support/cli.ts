import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { builtFile } from '../../src/io/built-file.js';

interface RunOptions {
  cwd?: string;
  input?: string | Uint8Array;
  env?: Record<string, string>;
  /** Another program in dist/. */
  program?: string;
}

/** Runs the built program to its end. */
export function runCli(args: string[], { cwd, input, env, program }: RunOptions = {}) {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [builtFile(program ?? 'latchwork.js'), ...args],
    {
      cwd,
      input,
      env: { ...process.env, ...env },
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
      timeout: 100_000,
    },
  );
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}

/** A folder with these files, which is removed when the current test ends. */
export function scratchFolder(files: Record<string, string | Uint8Array> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), 'latchwork-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  return folder;
}
