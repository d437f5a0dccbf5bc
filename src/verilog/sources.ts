import { statSync } from 'node:fs';
import { dirname, extname, isAbsolute, join, resolve } from 'node:path';
import { InputError } from '../io/input-error.js';
import { readInput, textOf } from '../io/read.js';
import { quoted, splitLines } from '../io/text.js';

/** A comment, or a string in its first group. */
const COMMENT_OR_STRING = /\/\/.*|\/\*[^]*?\*\/|"((?:[^"\\\n]|\\.)*)"/g;
const STAGED_NAME = /\bsource_\d+\.\w+/g;

interface Source {
  readonly name: string;
  /** Without comments and strings, but with everything else in its place. */
  readonly code: readonly string[];
}

/**
 * The user's files as Yosys gets them: decoded, and under names of our own, so that no name can be
 * read as a command, an option or a pattern. Files that they name in strings (for `include and
 * $readmemh) come along.
 */
export class Sources {
  /** Contents by staged name. */
  readonly files: Record<string, string> = {};
  private readonly sources: Map<string, Source> = new Map();
  private readonly stagedNames: Map<string, string> = new Map();

  constructor(private readonly includeFolders: readonly string[]) {}

  /** Returns the staged name. */
  add(path: string): string {
    const known = this.stagedNames.get(resolve(path));
    if (known !== undefined) return known;
    const staged = `source_${this.stagedNames.size}.${/\.v(\.gz)?$/i.test(path) ? 'v' : 'sv'}`;
    this.stagedNames.set(resolve(path), staged);

    const input = readInput(path);
    const text = `${splitLines(textOf(input)).join('\n')}\n`;
    const withNames = text.replace(COMMENT_OR_STRING, (whole, string?: string) => {
      const found = string !== undefined && this.find(string, dirname(path));
      return found ? `"${this.add(found)}"` : whole;
    });
    const code = withNames.replace(COMMENT_OR_STRING, (whole) => whole.replace(/[^\n]/g, ' '));
    this.files[staged] = withNames;
    this.sources.set(staged, { name: input.name, code: code.split('\n') });
    this.refuseBind(staged);
    return staged;
  }

  /** A message of Yosys's with the user's names put back. */
  restoreNames(text: string): string {
    return text.replace(STAGED_NAME, (staged) => this.sources.get(staged)?.name ?? staged);
  }

  /**
   * "file:line" for a cell's `src` attribute. That lists ranges, the instances' among them, and a
   * statement's range may begin lines before its keyword.
   */
  locate(src: string, keyword?: RegExp): string | undefined {
    const ranges = Array.from(src.matchAll(/([^|]+):(\d+)\.(\d+)-(\d+)\.\d+/g));
    for (const [, staged, first, column, last] of keyword ? ranges : []) {
      const code = this.sources.get(staged)?.code.slice(Number(first) - 1, Number(last)) ?? [];
      const offset = code.findIndex((line, i) =>
        keyword?.test(line.slice(i ? 0 : Number(column) - 1)),
      );
      if (offset >= 0) return this.restoreNames(`${staged}:${Number(first) + offset}`);
    }
    const range = ranges.findLast(([, , first]) => first !== '0');
    return range && this.restoreNames(`${range[1]}:${range[keyword ? 4 : 2]}`);
  }

  private find(name: string, folder: string): string | undefined {
    if (!/^\.\w+$/.test(extname(name))) return undefined;
    const folders = [folder, ...this.includeFolders, '.'];
    return (isAbsolute(name) ? [name] : folders.map((base) => join(base, name))).find(isFile);
  }

  /** Yosys parses `bind` and then drops it, and with it the assertions that it would add. */
  private refuseBind(staged: string): void {
    const { name, code } = this.sources.get(staged) as Source;
    const line = code.findIndex((text) => /(^|;|\bendmodule)\s*bind\s+[A-Za-z_\\]/.test(text));
    if (line < 0) return;
    const cause = `Yosys ignores ${quoted('bind')}: instantiate the checker in the module instead`;
    throw InputError.inFile(name, `line ${line + 1}`, cause);
  }
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
