// Tells one build of a program from another.
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { builtFile } from '../../src/io/built-file.js';
import { version } from '../../src/io/version.js';

export function fingerprint(files: readonly string[]): string {
  const hash = createHash('sha256');
  for (const file of files) hash.update(readFileSync(file));
  return `build ${hash.digest('hex').slice(0, 12)}`;
}

/** An engine changes many times between two version numbers. */
export function latchworkVersion(): string {
  const folder = dirname(builtFile('latchwork.js'));
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const code = names.filter((name) => /\.(js|wasm)$/.test(name)).sort();
  return `${version()}, ${fingerprint(code.map((name) => join(folder, name)))}`;
}
