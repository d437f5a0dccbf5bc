import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Usage } from '../model.js';
import { sampleTree } from './process-tree.js';

export interface Limits {
  readonly seconds: number;
  readonly megabytes?: number;
  readonly signal: AbortSignal;
}

export interface Measurement {
  /** As a shell gives it: 128 + N after signal N. */
  readonly exitStatus: number;
  /** The limit for which the program was stopped. */
  readonly exceeded?: 'timeout' | 'memout';
  readonly usage: Usage;
  readonly stdout: string;
  readonly stderr: string;
}

/**
 * Runs its arguments, then writes their CPU time to descriptor 3. If that descriptor closes first,
 * we have been killed, and the background reader takes the whole process group with it.
 */
const SUPERVISOR: string = `
{ trap '' TERM; read -r line <&3; kill -KILL 0; } >/dev/null 2>&1 &
trap : TERM
"$@" 3>&-
status=$?
times >&3
{ kill -KILL $!; wait; } 2>/dev/null
exit $status`;

const HEAD_BYTES: number = 1 << 25;
const TAIL_BYTES: number = 1 << 16;
const LONGEST_PAUSE_MS: number = 100;
const PATIENCE_MS: number = 1000;

/** Keeps the start and the end of a stream, however much a program prints. */
function capture(stream: Readable): () => string {
  const head: Buffer[] = [];
  let [size, tail] = [0, Buffer.alloc(0)];
  stream.on('error', () => {});
  stream.on('data', (chunk: Buffer) => {
    if (size < HEAD_BYTES) head.push(chunk);
    else tail = Buffer.concat([tail, chunk]).subarray(-TAIL_BYTES);
    size += chunk.length;
  });
  return () => Buffer.concat([...head, tail]).toString();
}

/** The second line of `times` holds the children's user and system time. */
function secondsOfChildren(times: string): number {
  const clocks = [...times.matchAll(/(\d+)m\s*([\d.,]+)s/g)].slice(2);
  return clocks.reduce((sum, [, m, s]) => sum + 60 * Number(m) + Number(s.replace(',', '.')), 0);
}

const rounded = (value: number, digits: number): number => Number(value.toFixed(digits));

/** Runs a program within limits, and leaves none of its processes behind. Throws if aborted. */
export async function measure(
  command: readonly string[],
  folder: string,
  { seconds, megabytes = Infinity, signal }: Limits,
): Promise<Measurement> {
  signal.throwIfAborted();
  const child = spawn('/bin/sh', ['-c', SUPERVISOR, 'sh', ...command], {
    cwd: folder,
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const began = performance.now();
  const elapsed = (): number => (performance.now() - began) / 1000;
  await once(child, 'spawn');
  const leader = child.pid as number;
  const streams = child.stdio.slice(1) as Readable[];
  const [stdout, stderr, times] = streams.map(capture);
  const closed = once(child, 'close');
  const signalAll = (name: NodeJS.Signals): void => {
    try {
      process.kill(-leader, name);
    } catch {
      // They have all ended.
    }
  };

  let wallSeconds: number | undefined;
  let wake = (): void => {};
  const exited = once(child, 'exit').then(() => {
    wallSeconds = elapsed();
    wake();
  });
  let [cpuSeconds, peak] = [0, 0];
  let exceeded: Measurement['exceeded'];
  while (wallSeconds === undefined && !exceeded && !signal.aborted) {
    const sample = sampleTree(leader);
    cpuSeconds = Math.max(cpuSeconds, sample.cpuSeconds);
    peak = Math.max(peak, sample.megabytes);
    if (peak > megabytes) exceeded = 'memout';
    else if (elapsed() >= seconds) exceeded = 'timeout';
    else {
      // Short runs are sampled often, or their peak would be missed.
      const pause = Math.min(5 + elapsed() * 100, LONGEST_PAUSE_MS, (seconds - elapsed()) * 1000);
      await new Promise<void>((resolve) => setTimeout((wake = resolve), Math.max(pause, 1)));
    }
  }
  const stopped = wallSeconds ?? elapsed();
  if (wallSeconds === undefined) {
    signalAll('SIGTERM');
    await Promise.race([exited, sleep(PATIENCE_MS, undefined, { ref: false })]);
  }
  signalAll('SIGKILL');
  await exited;
  // A process that has left the group may hold the pipes open.
  await Promise.race([closed, sleep(PATIENCE_MS, undefined, { ref: false })]);
  for (const stream of streams) stream.destroy();
  signal.throwIfAborted();

  const usage = {
    wallSeconds: rounded(stopped, 3),
    cpuSeconds: rounded(Math.max(cpuSeconds, secondsOfChildren(times())), 3),
    peakMegabytes: rounded(peak, 1),
  };
  const exitStatus = child.exitCode ?? 128 + constants.signals[child.signalCode ?? 'SIGKILL'];
  return { exitStatus, exceeded, usage, stdout: stdout(), stderr: stderr() };
}

/** Why a program failed, in a line: how it ended, and the most telling thing that it said. */
export function complaintOf({ exitStatus, stdout, stderr }: Measurement): string {
  const lines = (stderr.trim() || stdout.trim()).split(/\s*\n\s*/);
  const said = lines.find((line) => /^latchwork: |error/i.test(line)) ?? lines[lines.length - 1];
  const signal = Object.entries(constants.signals).find(([, code]) => code === exitStatus - 128);
  if (!signal && said.startsWith('latchwork: ')) return said.slice('latchwork: '.length, 500);
  return [signal?.[0] ?? `exit status ${exitStatus}`, said.slice(0, 500)]
    .filter(Boolean)
    .join(': ');
}
