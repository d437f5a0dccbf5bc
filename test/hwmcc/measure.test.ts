import { spawn } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import { complaintOf, measure } from '../../hwmcc/run/measure.js';
import { abcAdapter, toolAdapter } from '../../hwmcc/run/outside-adapters.js';
import { sampleWithPs } from '../../hwmcc/run/process-tree.js';
import { arrayLimitIn } from '../../hwmcc/slurm/client.js';
import { locateProgram } from '../../src/io/locate-program.js';
import { isRunning, until } from './support.js';

const run = (command, limits = {}) =>
  measure(command, '.', { seconds: 100, signal: new AbortController().signal, ...limits });
const node = (script) => [process.execPath, '-e', script];

test('CPU time and memory are those that the program saw itself use', async () => {
  const { usage, stdout } = await run(
    node(`const kept = Buffer.alloc(1e8, 1);
      while (process.cpuUsage().user < 2e5);
      setTimeout(() => console.log(JSON.stringify(process.resourceUsage()), kept[0] ? '' : 0), 1000)`),
  );
  const own = JSON.parse(stdout);
  expect(usage.cpuSeconds).toBeGreaterThan((own.userCPUTime + own.systemCPUTime) / 1e6 - 0.03);
  expect(usage.cpuSeconds).toBeLessThan((own.userCPUTime + own.systemCPUTime) / 1e6 + 0.3);
  expect(usage.wallSeconds).toBeGreaterThan(1);
  expect(usage.peakMegabytes).toBeGreaterThan(100);
  expect(usage.peakMegabytes).toBeLessThan(own.maxRSS / 1024 + 20);
});

test('the memory limit covers the children of a script', async () => {
  const hog = node('globalThis.kept = Buffer.alloc(2e8, 1); setInterval(() => {}, 1000)');
  const { exceeded } = await run(['sh', '-c', '"$@" & wait', 'sh', ...hog], { megabytes: 150 });
  expect(exceeded).toBe('memout');
});

test('a program that ignores SIGTERM is stopped', async () => {
  const { exceeded } = await run(['sh', '-c', 'trap "" TERM; sleep 1000'], { seconds: 0.2 });
  expect(exceeded).toBe('timeout');
});

test('what a program leaves running is stopped', async () => {
  const { stdout, exitStatus } = await run(['sh', '-c', 'sleep 1000 & echo $!; exit 7']);
  expect(exitStatus).toBe(7);
  await until(() => !isRunning(stdout.trim()));
});

test.skipIf(!locateProgram('ps'))(
  'without /proc, ps gives the memory of a process group',
  async () => {
    const child = spawn('sleep', ['1000'], { detached: true });
    onTestFinished(() => void child.kill());
    await until(() => sampleWithPs(child.pid).megabytes > 0);
    expect(sampleWithPs(child.pid).cpuSeconds).toBeLessThan(1);
  },
);

test('a crash is named', async () => {
  expect(complaintOf(await run(['sh', '-c', 'ulimit -c 0; kill -SEGV $$']))).toMatch(/^SIGSEGV/);
});

test.each([
  [toolAdapter, 'c frame 3\nUNSAT\r\n', 20, 'solved', 'safe'],
  [toolAdapter, 's SATISFIABLE\n', 10, 'solved', 'unsafe'],
  [toolAdapter, '1\nb0\n0\n1\n.\n', 0, 'solved', 'unsafe'],
  [toolAdapter, '0\nb0\n.\n', 0, 'solved', 'safe'],
  [toolAdapter, '0\n1\n2\nnot unsat yet\n', 0, 'unknown', 'unknown'],
  [toolAdapter, '', 1, 'crash', 'unknown'],
  [abcAdapter, 'Status = 1  Frames = 4   Cex is not defined.\n', 0, 'solved', 'safe'],
  [abcAdapter, 'Status = 0  Frames = 16   CEX: Po =   0  Frame =  18\n', 0, 'solved', 'unsafe'],
  [
    abcAdapter,
    'No output asserted in 3 frames.\nStatus = -1  Frames = 2\n',
    0,
    'unknown',
    'unknown',
  ],
  [abcAdapter, 'Output 0 was asserted in frame 3.\nStatus = 1  Frames = 9\n', 0, 'solved', 'safe'],
  [abcAdapter, "** cmd error: unknown command 'prd'\n", 0, 'crash', 'unknown'],
])('output %# is understood', (adapter, stdout, exitStatus, status, verdict) => {
  expect(adapter.read({ stdout, stderr: '', exitStatus })).toMatchObject({ status, verdict });
});

test.each([
  ['MaxArraySize            = 1001\nMaxJobCount             = 10000\n', 1001],
  ['MaxArraySize = 100001\nSchedulerParameters = bf_continue,max_array_tasks=300\n', 300],
  ['MaxArraySize = 100001\nMaxJobCount = 10000\n', 5000],
])('the array limit in %j is %i', (configuration, limit) => {
  expect(arrayLimitIn(configuration)).toBe(limit);
});
