/** A PQE problem as users give it: one QDIMACS file, or DIMACS with lists beside it. */
import type { Lits, Variable } from '../aig/literal.js';
import { InputError } from '../io/input-error.js';
import { readInput } from '../io/read.js';
import { counted, quoted } from '../io/text.js';
import { sortedClause, variablesOf } from './boundary/clauses.js';
import { type Cnf, formatLiterals, parseDimacs, parseVariableList, readDimacs } from './dimacs.js';
import type { PqeFormula } from './formula.js';
import type { PqeProblem } from './pqe.js';
import { formulaWithGates } from './recover-gates.js';

export interface ProblemFiles {
  readonly formula: string;
  /** The free variables, if the formula has no quantifier. */
  readonly free?: string;
  /** Clause numbers such as "1,4,7-9", or "all". */
  readonly take?: string;
  /** A file with the clauses to take out, in place of `take`. */
  readonly clauses?: string;
}

export interface LoadedProblem {
  readonly cnf: Cnf;
  readonly formula: PqeFormula;
  readonly problem: PqeProblem;
  /** The file's number, from 1, for each clause to take out. */
  readonly numbers: readonly number[];
  isFree(variable: Variable): boolean;
}

export function loadProblem(files: ProblemFiles): LoadedProblem {
  if ((files.take === undefined) === (files.clauses === undefined)) {
    throw new InputError('say which clauses to take out, with either --take or --clauses');
  }
  const cnf = readDimacs(files.formula);
  const isFree = freedomIn(cnf, files.free);
  const taken =
    files.clauses === undefined
      ? selectClauses(cnf, files.take ?? '')
      : matchClauses(cnf, files.clauses);
  const numbers = cnf.clauses.flatMap((_, i) => (taken[i] ? [i + 1] : []));
  const take = cnf.clauses.filter((_, i) => taken[i]);
  const formula = formulaWithGates(cnf.clauses.filter((_, i) => !taken[i]));
  const free = variablesOf(cnf.clauses).filter(isFree);
  return { cnf, formula, problem: { take, free }, numbers, isFree };
}

function freedomIn(cnf: Cnf, freeFile: string | undefined): (variable: Variable) => boolean {
  const { name, quantified, variableCount } = cnf;
  if (freeFile === undefined) {
    if (quantified) return (variable) => variable <= variableCount && !quantified.has(variable);
    const cause = 'no variable is quantified: add an "e" line, or list the free ones with --free';
    throw InputError.inFile(name, undefined, cause);
  }
  if (quantified) throw InputError.inFile(name, undefined, 'it has an "e" line: leave out --free');
  const free = parseVariableList(readInput(freeFile), variableCount);
  return (variable) => free.has(variable);
}

/** A flag for each clause. */
function selectClauses({ name, clauses }: Cnf, selection: string): Uint8Array {
  const taken = new Uint8Array(clauses.length);
  if (selection.trim().toLowerCase() === 'all') return taken.fill(1);
  for (const item of selection.split(',')) {
    const [, from, to = from] = /^\s*(\d+)(?:-(\d+))?\s*$/.exec(item) ?? [];
    const [first, last] = [Number(from), Number(to)];
    if (!(first <= last)) {
      throw new InputError(
        `--take: expected numbers such as 1,4,7-9 or "all", not ${quoted(item)}`,
      );
    }
    if (first < 1 || last > clauses.length) {
      const extent = `${name} has ${counted(clauses.length, 'clause')}, counted from 1`;
      throw new InputError(`--take: there is no clause ${first < 1 ? from : to}: ${extent}`);
    }
    taken.fill(1, first - 1, last);
  }
  return taken;
}

/** Flags the formula's clauses that the file lists, whatever the order of their literals. */
function matchClauses(cnf: Cnf, path: string): Uint8Array {
  const listed = parseDimacs(readInput(path), cnf.variableCount);
  const keyOf = (clause: Lits): string => sortedClause(clause).join();
  const keys = cnf.clauses.map(keyOf);
  const present = new Set(keys);
  listed.clauses.forEach((clause, i) => {
    if (present.has(keyOf(clause))) return;
    const cause = `${quoted(formatLiterals(clause))} is not a clause of ${cnf.name}`;
    throw InputError.inFile(listed.name, `clause ${i + 1}`, cause);
  });
  const wanted = new Set(listed.clauses.map(keyOf));
  return Uint8Array.from(keys, (key) => (wanted.has(key) ? 1 : 0));
}
