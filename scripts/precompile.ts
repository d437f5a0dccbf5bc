// Compiling the JavaScript takes longer than a small check does, so the build does it beforehand.
// Loading the bytecode of every function is slow too, so it keeps that of a few sample runs only.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

/** The programs whose start-up is part of every check. */
const PROGRAMS: readonly string[] = ['latchwork', 'latchwork-hwmcc', 'check-worker'];

/** A token that passes between two latches. b0 holds, and b1 fails in step 1. */
const SAMPLE: string =
  'aag 10 1 2 0 7 2\n2\n4 13 1\n6 19\n20\n6\n8 6 2\n10 4 3\n12 11 9\n14 4 2\n16 6 3\n18 17 15\n20 6 4\n';
const SAMPLE_RUNS: readonly string[] = [
  'latchwork-hwmcc sample.aag witness certificate.aig',
  'latchwork check sample.aag --jobs 1 --witness witness --certificate certificate.aig',
];

/** A worker is ended without notice, so it saves after each task. */
const SAVE_BYTECODE: string = `
const { parentPort: port, threadId } = require('node:worker_threads');
const { renameSync, writeFileSync } = require('node:fs');
const save = () => {
  writeFileSync(bytecode + threadId, script.createCachedData());
  renameSync(bytecode + threadId, bytecode);
};
const post = port?.postMessage.bind(port);
if (port) port.postMessage = (message) => (message.kind === 'ended' && save(), post(message));
else process.on('exit', save);`;

/** Bytecode suits only the Node that made it. Any other compiles the code as usual. */
function launcher(name: string, extra: string = ''): string {
  return `#!/usr/bin/env node
const { readFileSync } = require('node:fs');
const { Script } = require('node:vm');
const { version, platform, arch } = process;
const fits = [version, platform, arch].join() === '${[process.version, process.platform, process.arch].join()}';
const bytecode = __dirname + '/${name}.bytecode';
const cachedData = fits ? readFileSync(bytecode) : undefined;
const filename = __dirname + '/${name}.code.js';
const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });${extra}
script.runInThisContext()(require, __filename, (name) => import(name));
`;
}

/** The bundle as one function, in ASCII. A cached script cannot import, so its launcher does. */
function asFunction(bundle: string): string {
  const body = bundle
    .replace(/^#!.*/, '')
    .replaceAll(/\bimport\((?=")/g, 'importPackage(')
    .replaceAll(
      /[\u0080-\uffff]/g,
      (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
  return `(function (require, __filename, importPackage) {${body}})`;
}

/** Replaces each of the CommonJS programs in dist/ by a launcher, its code and V8's bytecode. */
export function precompile(): void {
  for (const name of PROGRAMS) {
    writeFileSync(`dist/${name}.code.js`, asFunction(readFileSync(`dist/${name}.js`, 'utf8')));
    writeFileSync(`dist/${name}.bytecode`, 'none yet');
    writeFileSync(`dist/${name}.js`, launcher(name, SAVE_BYTECODE));
  }
  const cwd = mkdtempSync(join(tmpdir(), 'latchwork-build-'));
  writeFileSync(join(cwd, 'sample.aag'), SAMPLE);
  // A run that fails costs only speed.
  for (const [name, ...words] of SAMPLE_RUNS.map((line) => line.split(' '))) {
    spawnSync(process.execPath, [resolve(`dist/${name}.js`), ...words], { cwd, timeout: 60_000 });
  }
  rmSync(cwd, { recursive: true });
  for (const name of PROGRAMS) writeFileSync(`dist/${name}.js`, launcher(name));
}
