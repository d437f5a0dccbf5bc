// Compiling the JavaScript takes longer than a small check does, so the build does it beforehand.
import { readFileSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

/** Bytecode suits only the Node that made it. Any other compiles the code as usual. */
function launcher(name: string): string {
  return `#!/usr/bin/env node
const { readFileSync } = require('node:fs');
const { Script } = require('node:vm');
const { version, platform, arch } = process;
const fits = [version, platform, arch].join() === '${[process.version, process.platform, process.arch].join()}';
const cachedData = fits ? readFileSync(__dirname + '/${name}.bytecode') : undefined;
const filename = __dirname + '/${name}.code.js';
const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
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

/** Replaces a CommonJS program by a launcher, its code and V8's bytecode for all its functions. */
export function precompile(path: string): void {
  const stem = path.replace(/\.js$/, '');
  const code = asFunction(readFileSync(path, 'utf8'));
  setFlagsFromString('--no-lazy');
  const script = new Script(code);
  // V8 accepts bytecode only under the flags with which it was saved.
  setFlagsFromString('--lazy');
  writeFileSync(`${stem}.bytecode`, script.createCachedData());
  writeFileSync(`${stem}.code.js`, code);
  writeFileSync(path, launcher(basename(stem)));
}
