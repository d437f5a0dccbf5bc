import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { builtFile } from './built-file.js';

export function version(): string {
  const manifest = join(dirname(builtFile('latchwork.js')), '..', 'package.json');
  return (JSON.parse(readFileSync(manifest, 'utf8')) as { version: string }).version;
}
