// Yosys drops the sign of an array's index, and lets an inner index run on into the next row. So
// each index is rewritten: when it is outside its own range, it is one far beyond the whole array.
import { type Access, Declarations, tokensOf } from './array-accesses.js';
import { codeOf } from './source-checks.js';

/** The attributes of a guard's multiplexer: its number, and the bounds of its dimension. */
export const GUARD = { id: 'guard_id', low: 'guard_low', high: 'guard_high' } as const;

/** So many ones are beyond any array that can be checked. */
const FAR_BITS: number = 23;

export interface IndexUse {
  readonly array: string;
  /** As "staged name:line". */
  readonly place: string;
}

export interface GuardedSources {
  /** The rewritten files, with every line in its place. */
  readonly files: Readonly<Record<string, string>>;
  readonly guards: readonly (IndexUse & Access)[];
  /** Indices in macros and after a dot, where it is not known what the name stands for. */
  readonly unguarded: readonly IndexUse[];
}

/** An index other than one number. */
const INDEXED = /([A-Za-z_][\w$]*)\s*\[(?!\s*\d+\s*\](?!\s*\[))/g;

export function guardIndices(
  files: Readonly<Record<string, string>>,
  roots: readonly string[],
): GuardedSources {
  const declarations = new Declarations();
  const guarded: Record<string, string> = {};
  const guards: (IndexUse & Access)[] = [];
  const unresolved: IndexUse[] = [];
  const open = new Set<string>();

  const read = (staged: string): void => {
    if (open.has(staged)) return;
    open.add(staged);
    const text = files[staged];
    const code = codeOf(text);
    const tokens = tokensOf(code);
    const insertions: [at: number, text: string][] = [];
    let [line, counted] = [1, 0];
    tokens.forEach(({ text: word, at }, i) => {
      for (; counted < at; counted++) if (code[counted] === '\n') line++;
      const place = `${staged}:${line}`;
      if (word === '`include') {
        const name = /^`include\s*"([^"]*)"/.exec(text.slice(at))?.[1] ?? '';
        if (Object.hasOwn(files, name)) read(name);
      } else if (word.startsWith('`define')) {
        for (const [, array] of word.matchAll(INDEXED)) unresolved.push({ array, place });
      } else if (tokens[i - 1]?.text === '.') {
        const [first] = code.slice(at, tokens[i + 5]?.at).matchAll(INDEXED);
        if (first?.index === 0) unresolved.push({ array: word, place });
      }
      for (const access of declarations.visit(tokens, i)) {
        const index = code.slice(access.from, access.to).replaceAll('\n', ' ');
        insertions.push([access.from, guardBefore(access, index, guards.length)], [access.to, ')']);
        guards.push({ ...access, place });
      }
    });
    guarded[staged] ??= inserted(text, insertions);
    open.delete(staged);
  };
  roots.forEach(read);
  const unguarded = unresolved.filter(({ array }) => declarations.arrays.has(array));
  return { files: guarded, guards, unguarded };
}

/** Each use of the index keeps the width that it has by itself, so that `a + b` wraps as before. */
function guardBefore(
  { array, dimension, dimensionCount }: Access,
  index: string,
  id: number,
): string {
  const [low, high] = ['$low', '$high'].map((bound) => `${bound}(${array} , ${dimension})`);
  const value = `$unsigned(${index})`;
  // Each test begins with a constant, so that an index which fits by its type costs no gate.
  const isOutside = [
    `(1'sb0 & (${index}) | 1'sb1) < 1'sb0 && (${index}) < 1'sb0`,
    `${low} != 0 && ${value} < ${low}`,
    `((${high} & ${high} + 1) == 0 ? |(${value} & ~${high}) : ${value} > ${high})`,
  ].join(' || ');
  // All ones, so that it is the last address once its high bits are dropped.
  const far = `{${dimensionCount > 1 ? FAR_BITS : `$clog2(${high} + 2 | 2)`}{1'b1}}`;
  const attributes = `${GUARD.id} = ${id}, ${GUARD.low} = ${low}, ${GUARD.high} = ${high}`;
  return `$signed(${low}) >= 0 && (${isOutside}) ? (* ${attributes} *) ${far} : $unsigned(`;
}

function inserted(text: string, insertions: [at: number, text: string][]): string {
  let result = '';
  let done = 0;
  for (const [at, addition] of insertions.sort(([a], [b]) => a - b)) {
    result += text.slice(done, at) + addition;
    done = at;
  }
  return result + text.slice(done);
}
