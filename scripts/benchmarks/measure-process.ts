import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export interface Usage {
  readonly wallSeconds: number;
  readonly cpuSeconds: number;
  readonly megabytes: number;
  readonly stdout: string;
}

/** Loaded into the measured process: it writes its own usage to descriptor 3 as it ends. */
const REPORTER = `if (!process.env.MEASURED) process.on('exit', () =>
  require('node:fs').writeSync(3, JSON.stringify(process.resourceUsage())));
process.env.MEASURED = '1';`;

/** A folder that goes when this process ends. */
export const scratch: string = mkdtempSync(join(tmpdir(), 'latchwork-benchmark-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
writeFileSync(join(scratch, 'reporter.cjs'), REPORTER);

/** Runs Node in the scratch folder, and insists on the exit status. */
export function measureNode(args: readonly string[], expectedStatus: number = 0): Usage {
  const start = performance.now();
  const { status, output } = spawnSync(process.execPath, ['-r', './reporter.cjs', ...args], {
    cwd: scratch,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit', 'pipe'],
  });
  const wallSeconds = (performance.now() - start) / 1000;
  if (status !== expectedStatus) throw new Error(`${args.join(' ')} ended with status ${status}`);
  const usage = JSON.parse(output[3] ?? '') as NodeJS.ResourceUsage;
  const cpuSeconds = (usage.userCPUTime + usage.systemCPUTime) / 1e6;
  return { wallSeconds, cpuSeconds, megabytes: usage.maxRSS / 1024, stdout: output[1] ?? '' };
}

export const usageCells = ({ wallSeconds, cpuSeconds, megabytes }: Usage): string[] => [
  wallSeconds.toFixed(3),
  cpuSeconds.toFixed(3),
  megabytes.toFixed(0),
];

export const USAGE_HEADING: readonly string[] = ['wall s', 'CPU s', 'peak MB'];
