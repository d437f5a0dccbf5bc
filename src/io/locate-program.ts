import { accessSync, constants, statSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The file that a shell would run for this name or path. */
export function locateProgram(name: string): string | undefined {
  const folders = basename(name) === name ? (process.env.PATH ?? '').split(delimiter) : [];
  const paths = folders.length > 0 ? folders.map((folder) => join(folder, name)) : [name];
  return paths
    .flatMap((path) => (process.platform === 'win32' ? [path, `${path}.exe`] : path))
    .find(isExecutable);
}
