// Runs the WebAssembly build of Yosys on one job. Without that optional package it answers nothing.
import { parentPort, workerData } from 'node:worker_threads';
import type { Tree } from '@yowasp/yosys';
import { errorCode } from '../io/system-error.js';
import type { YosysJob, YosysResult } from './yosys.js';

async function run(job: YosysJob): Promise<YosysResult> {
  const { runYosys } = await import('@yowasp/yosys');
  const chunks: Buffer[] = [];
  const collect = (bytes: Uint8Array | null): void => {
    if (bytes) chunks.push(Buffer.from(bytes));
  };
  const options = { stdout: collect, stderr: collect, decodeASCII: false };
  try {
    const tree = (await runYosys([...job.args], { ...job.files }, options)) as Tree;
    const written = Object.entries(tree).filter(([name]) => !(name in job.files));
    const files = Object.fromEntries(written) as Record<string, Uint8Array>;
    return { succeeded: true, log: Buffer.concat(chunks).toString(), files };
  } catch (error) {
    const log = Buffer.concat(chunks).toString() || String(error);
    return { succeeded: false, log, files: {} };
  }
}

run(workerData as YosysJob).then(
  (result) => parentPort?.postMessage(result),
  (error: unknown) => {
    if (!['ERR_MODULE_NOT_FOUND', 'MODULE_NOT_FOUND'].includes(errorCode(error) ?? '')) throw error;
  },
);
