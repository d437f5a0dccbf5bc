// Finds the indices into arrays in Verilog text. Macros are not expanded.

export interface Token {
  readonly text: string;
  readonly at: number;
}

/** One pair of brackets after an array's name. */
export interface Access {
  readonly array: string;
  /** From 1, as `$low` counts them. */
  readonly dimension: number;
  readonly dimensionCount: number;
  /** The offsets of the text between the brackets. */
  readonly from: number;
  readonly to: number;
}

interface Shape {
  readonly packed: number;
  readonly unpacked: number;
  readonly isType?: boolean;
}

const TOKEN = /`define\b(?:\\\n|.)*|\\\S+|'[sS]?[bodhBODH]\s*[\w?]+|[`$]?\w[\w$]*|::|\S/g;
const NAME = /^[A-Za-z_\\]/;
const oneOf = (words: string): ReadonlySet<string> => new Set(words.split(/\s+/));
const TYPE_WORDS: ReadonlySet<string> = oneOf(`reg wire logic bit byte int integer shortint longint
  time tri wand wor uwire input output inout var const rand signed unsigned packed typedef enum
  struct union parameter localparam genvar`);
const OPENS_SCOPE: ReadonlySet<string> = oneOf('module interface function task begin {');
const ENDS_SCOPE: ReadonlySet<string> = oneOf('endfunction endtask end }');

export const tokensOf = (code: string): Token[] =>
  Array.from(code.matchAll(TOKEN), ({ 0: text, index }) => ({ text, at: index }));

/** The position of the first of `ends` from `start` on, outside the brackets that open there. */
function seek(tokens: readonly Token[], start: number, ends: string): number {
  for (let i = start, depth = 0; i < tokens.length; i++) {
    const { text } = tokens[i];
    if (depth === 0 && ends.includes(text)) return i;
    if ('([{'.includes(text)) depth++;
    else if (')]}'.includes(text) && --depth < 0) return i;
  }
  return tokens.length;
}

/** The pairs of square brackets that follow each other from `start` on. */
function bracketsAt(tokens: readonly Token[], start: number): [open: number, close: number][] {
  const pairs: [number, number][] = [];
  for (let open = start; tokens[open]?.text === '[';) {
    const close = seek(tokens, open + 1, ']');
    if (close < tokens.length) pairs.push([open, close]);
    open = close + 1;
  }
  return pairs;
}

const after = (pairs: readonly [number, number][], start: number): number =>
  (pairs.at(-1)?.[1] ?? start - 1) + 1;

/** A part-select has a colon that belongs to no `?`. */
function isPartSelect(tokens: readonly Token[], open: number, close: number): boolean {
  let colons = 0;
  for (let i = open; (i = seek(tokens, i + 1, '?:')) < close;) {
    colons += tokens[i].text === ':' ? 1 : -1;
  }
  return colons > 0;
}

/** The last packed dimension selects a bit, and Yosys keeps that in range or undefined. */
const indexCount = ({ packed, unpacked }: Shape): number => unpacked + (packed > 1 ? packed : 0);

/** The declarations seen so far, in the order in which Yosys reads the files. */
export class Declarations {
  /** Every name that is an array in some scope. */
  readonly arrays: Set<string> = new Set();
  private readonly scopes: Map<string, Shape>[] = [new Map()];
  private readonly declaring: Set<Token> = new Set();

  /** Takes in the token at `i`, and returns the accesses that it begins. */
  visit(tokens: readonly Token[], i: number): Access[] {
    const { text } = tokens[i];
    if (OPENS_SCOPE.has(text)) this.scopes.push(new Map());
    else if (ENDS_SCOPE.has(text) && this.scopes.length > 2) this.scopes.pop();
    else if (text === 'endmodule' || text === 'endinterface') this.scopes.length = 1;
    if (this.declaring.has(tokens[i]) || tokens[i - 1]?.text === '.') return [];
    const shape = this.shapeOf(text);
    if (TYPE_WORDS.has(text) || shape?.isType) this.declare(tokens, i);
    if (!shape || shape.isType) return [];

    const dimensionCount = indexCount(shape);
    return bracketsAt(tokens, i + 1)
      .slice(0, dimensionCount)
      .flatMap(([open, close], k) => {
        if (isPartSelect(tokens, open, close)) return [];
        const [from, to] = [tokens[open].at + 1, tokens[close].at];
        return [{ array: text, dimension: k + 1, dimensionCount, from, to }];
      });
  }

  private shapeOf(name: string): Shape | undefined {
    return this.scopes.findLast((scope) => scope.has(name))?.get(name);
  }

  private declare(tokens: readonly Token[], start: number): void {
    const textAt = (i: number): string => tokens[i]?.text ?? '';
    const beginsType = (i: number): boolean =>
      TYPE_WORDS.has(textAt(i)) || textAt(i + 1) === '::' || !!this.shapeOf(textAt(i))?.isType;
    let [i, packed, unpacked] = [start, 0, 0];
    for (; beginsType(i) || ['[', '{', '::'].includes(textAt(i)); i++) {
      const type = this.shapeOf(textAt(i));
      this.declaring.add(tokens[i]);
      packed += textAt(i) === '[' ? 1 : (type?.packed ?? 0);
      unpacked += type?.unpacked ?? 0;
      if (textAt(i) === '{') packed = 1;
      if (textAt(i) === '[' || textAt(i) === '{') i = seek(tokens, i + 1, ']}');
    }
    const isType = textAt(start) === 'typedef';
    for (; NAME.test(textAt(i)) && !beginsType(i); i++) {
      const dimensions = bracketsAt(tokens, i + 1);
      const shape = { packed, unpacked: unpacked + dimensions.length, isType };
      this.scopes.at(-1)?.set(textAt(i), shape);
      this.declaring.add(tokens[i]);
      if (indexCount(shape) > 0) this.arrays.add(textAt(i));
      i = after(dimensions, i + 1);
      if (textAt(i) === '=') i = seek(tokens, i, ',;');
      if (textAt(i) !== ',') return;
    }
  }
}
