import { readFileSync } from 'node:fs';
import { builtFile } from './built-file.js';

const modules: Map<string, WebAssembly.Module> = new Map();

/** One of the WebAssembly files in dist/, compiled once a thread. */
export function compiledModule(name: string): WebAssembly.Module {
  const module = modules.get(name) ?? new WebAssembly.Module(readFileSync(builtFile(name)));
  modules.set(name, module);
  return module;
}
