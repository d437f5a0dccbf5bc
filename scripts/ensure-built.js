// Installs and builds when needed. Plain JavaScript: it runs before any compiler is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

process.chdir(join(import.meta.dirname, '..'));

function run(command, args, options) {
  // Standard output is kept for the results of the command that follows the build.
  const { status } = spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function isStale() {
  const builtAt = changedAt('dist/.built');
  return ['src', 'engines', 'hwmcc', 'scripts']
    .filter((folder) => existsSync(folder))
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((f) => join(folder, f)))
    .concat('package.json')
    .some((path) => changedAt(path) > builtAt);
}

if (!existsSync('node_modules/assemblyscript')) {
  run('npm', ['ci', '--include=dev', '--ignore-scripts'], { shell: process.platform === 'win32' });
}
const flags = process.argv.slice(2);
if (flags.length > 0 || isStale()) {
  run(process.execPath, ['--import', 'tsx', 'scripts/build.ts', ...flags]);
}
