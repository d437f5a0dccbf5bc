// How long a trivial check takes, beside a Node that does nothing. Build first.
// Usage: npx tsx scripts/benchmarks/start-up.ts [RUNS]
import { spawnSync } from 'node:child_process';
import { builtFile } from '../../src/io/built-file.js';

const runs: number = Number(process.argv[2] ?? 21);
/** A latch that starts at 0, stays there and must never be 1. */
const TRIVIAL: string = 'aag 1 0 1 0 0 1\n2 2\n2\n';
const check: string[] = [builtFile('latchwork.js'), 'check', '-'];
const COMMANDS: Readonly<Record<string, readonly string[]>> = {
  'node -e 0': ['-e', '0'],
  'check --jobs 1': [...check, '--jobs', '1'],
  check,
};

function milliseconds(args: readonly string[]): number {
  // Node reads extra certificates before anything else, which would flatter the ratio.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const began = performance.now();
  const { status } = spawnSync(process.execPath, args, { input: TRIVIAL, env });
  if (status !== 0) throw new Error(`node ${args.join(' ')} ended with status ${status}`);
  return performance.now() - began;
}

const rounds: number[][] = Array.from({ length: runs }, () => Object.values(COMMANDS).map(milliseconds));
const medians: number[] = Object.keys(COMMANDS).map(
  (_, i) => rounds.map((round) => round[i]).sort((a, b) => a - b)[runs >> 1],
);
console.table(
  Object.keys(COMMANDS).map((command, i) => ({
    command,
    'median wall ms': Math.round(medians[i]),
    ratio: Number((medians[i] / medians[0]).toFixed(2)),
  })),
);
