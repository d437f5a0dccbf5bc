/** DIMACS CNF, and QDIMACS with existential quantifiers. Variables keep their numbers. */
import { type Lit, type Lits, type Variable, variableOf } from '../aig/literal.js';
import { InputError } from '../io/input-error.js';
import { type Input, readInput, textOf } from '../io/read.js';
import { counted, quoted, splitLines, withCommas } from '../io/text.js';

/** The most variables, and the most clauses, that a file may have. */
const MAX_DIMACS_COUNT: number = 5_000_000;

export interface Cnf {
  /** What messages call the file. */
  readonly name: string;
  readonly variableCount: number;
  /** As in the file: in order, with repeated literals and tautologies. */
  readonly clauses: readonly Lit[][];
  /** The variables of the `e` lines, if there is such a line. */
  readonly quantified: ReadonlySet<Variable> | undefined;
}

export const fromDimacs = (number: number): Lit => (number < 0 ? 1 - 2 * number : 2 * number);
export const toDimacs = (lit: Lit): number => (lit & 1 ? -variableOf(lit) : variableOf(lit));

export function readDimacs(path: string): Cnf {
  return parseDimacs(readInput(path));
}

/** With `variableCount`, as for a list of another formula's clauses, the header is optional. */
export function parseDimacs(input: Input, variableCount?: number): Cnf {
  const parser = new DimacsParser(input.name, variableCount);
  for (const line of linesOf(input)) parser.readLine(line);
  return parser.finish();
}

/** Variables up to `variableCount`, between any white space. Zeros end nothing, and are skipped. */
export function parseVariableList(input: Input, variableCount: number): Set<Variable> {
  const variables = new Set<Variable>();
  for (const line of linesOf(input)) {
    for (const word of line.words) variables.add(variableIn(line, word, variableCount));
  }
  variables.delete(0);
  return variables;
}

export function* formatDimacs(variableCount: number, clauses: readonly Lits[]): Generator<string> {
  yield `p cnf ${variableCount} ${clauses.length}\n`;
  for (const clause of clauses) yield `${formatLiterals(clause)}\n`;
}

/** A clause or an assignment as DIMACS numbers, with the closing 0. */
export const formatLiterals = (lits: Lits): string => [...Array.from(lits, toDimacs), 0].join(' ');

export interface Line {
  readonly words: readonly string[];
  fault(cause: string): InputError;
}

/** The lines that are neither blank nor comments, up to the `%` that ends SATLIB's files. */
export function* linesOf(input: Input): Generator<Line> {
  let number = 0;
  for (const text of splitLines(textOf(input))) {
    const place = ++number;
    const line = text.trim();
    if (line === '' || line[0] === 'c') continue;
    if (line === '%' || line === '\x1a') return;
    yield {
      words: line.split(/\s+/),
      fault: (cause) => InputError.inFile(input.name, `line ${place}`, cause),
    };
  }
}

export function literalIn(line: Line, word: string, variableCount: number): number {
  if (!/^[-+]?\d+$/.test(word) || /^-0+$/.test(word)) {
    throw line.fault(`expected a number, but found ${quoted(word)}`);
  }
  const number = Number(word);
  if (Math.abs(number) <= variableCount) return number;
  throw line.fault(`${quoted(word)} is beyond the formula's ${counted(variableCount, 'variable')}`);
}

function variableIn(line: Line, word: string, variableCount: number): Variable {
  const number = literalIn(line, word, variableCount);
  if (number < 0) throw line.fault(`expected a variable, but found the literal ${number}`);
  return number;
}

class DimacsParser {
  private readonly clauses: Lit[][] = [];
  private clauseCount: number | undefined;
  private quantified: Set<Variable> | undefined;
  private readonly open: Lit[] = [];
  private inQuantifier: boolean = false;
  private lastLine: Line | undefined;

  constructor(
    private readonly name: string,
    private variableCount: number | undefined,
  ) {}

  readLine(line: Line): void {
    const [first] = line.words;
    this.lastLine = line;
    if (first === 'p') return this.readHeader(line);
    if (this.variableCount === undefined) throw line.fault(describeMissingHeader(line.words));
    if (first === 'a') {
      throw line.fault('universal quantifiers are not supported: only "e" lines may stand here');
    }
    if (first === 'e') this.beginQuantifier(line);
    for (let i = first === 'e' ? 1 : 0; i < line.words.length; i++) {
      // A comment may follow the end of a clause.
      if (line.words[i] === 'c' && this.open.length === 0 && !this.inQuantifier) return;
      if (this.inQuantifier) {
        const variable = variableIn(line, line.words[i], this.variableCount);
        if (variable === 0) this.inQuantifier = false;
        else this.quantified?.add(variable);
      } else this.addToClause(line, literalIn(line, line.words[i], this.variableCount));
    }
  }

  finish(): Cnf {
    const { name, variableCount, clauses, clauseCount, quantified, lastLine } = this;
    const fault = (cause: string): InputError => InputError.inFile(name, undefined, cause);
    if (variableCount === undefined) throw fault('it is empty: expected a "p cnf" header');
    if (lastLine && (this.open.length > 0 || this.inQuantifier)) {
      throw lastLine.fault('the file ends before the closing 0: is it cut off?');
    }
    if (clauses.length < (clauseCount ?? 0)) {
      const promised = counted(clauseCount ?? 0, 'clause');
      throw fault(`the header promises ${promised}, but the file ends after ${clauses.length}`);
    }
    return { name, variableCount, clauses, quantified };
  }

  private readHeader(line: Line): void {
    const [, format, ...counts] = line.words;
    if (this.clauseCount !== undefined) throw line.fault('this is a second header');
    if (this.clauses.length + this.open.length > 0) throw line.fault('the header must come first');
    if (format !== 'cnf' || counts.length !== 2 || !counts.every((word) => /^\d+$/.test(word))) {
      throw line.fault(
        `expected "p cnf VARIABLES CLAUSES", but found ${quoted(line.words.join(' '))}`,
      );
    }
    [this.variableCount, this.clauseCount] = counts.map(Number);
    if (Math.max(this.variableCount, this.clauseCount) > MAX_DIMACS_COUNT) {
      throw line.fault(
        `the limit is ${withCommas(MAX_DIMACS_COUNT)} variables, and as many clauses`,
      );
    }
  }

  private beginQuantifier(line: Line): void {
    if (this.inQuantifier) throw line.fault('the "e" line before this one has no closing 0');
    if (this.clauses.length + this.open.length > 0) {
      throw line.fault('quantifiers must come before the clauses');
    }
    this.quantified ??= new Set();
    this.inQuantifier = true;
  }

  private addToClause(line: Line, number: number): void {
    if (this.clauses.length === (this.clauseCount ?? MAX_DIMACS_COUNT)) {
      const limit = this.clauseCount === undefined ? 'the limit is' : 'the header promises';
      throw line.fault(`${limit} ${counted(this.clauses.length, 'clause')}, and here is another`);
    }
    if (number === 0) this.clauses.push(this.open.splice(0));
    else this.open.push(fromDimacs(number));
  }
}

function describeMissingHeader(words: readonly string[]): string {
  if (words[0] === 'aag' || words[0] === 'aig') {
    return 'this is an AIGER circuit, not a DIMACS formula: `aigtocnf` converts a combinational one';
  }
  return `expected a "p cnf" header, but found ${quoted(words.join(' '))}`;
}
