/**
 * Resolution proofs as text. A TraceCheck entry is a number, literals, 0, antecedents, 0, where `*`
 * may stand for the literals and their 0. Text LRAT reads the same way, but has lines that delete
 * clauses, and leaves the formula's clauses out: their numbers are their places in the formula.
 */
import type { Lit } from '../../aig/literal.js';
import { InputError } from '../../io/input-error.js';
import type { Input } from '../../io/read.js';
import { quoted } from '../../io/text.js';
import type { Checkpoint } from '../../sat/solver.js';
import { formatLiterals, fromDimacs, type Line, linesOf, literalIn } from '../dimacs.js';
import type { Refutation } from './derivation.js';

export interface TraceEntry {
  readonly number: number;
  /** Undefined for `*`. */
  lits: Lit[] | undefined;
  /** None for a clause of the formula. */
  readonly antecedents: number[];
}

/** TraceCheck, with a line for each resolution. The formula's clauses keep their numbers. */
export function* formatTrace({ derivation, empty }: Refutation): Generator<string> {
  const lastUses = derivation.lastUses(empty);
  for (let id = 0; id < derivation.size; id++) {
    if (lastUses[id] < 0) continue;
    const parents = id < derivation.inputCount ? [] : derivation.parents(id);
    const antecedents = [...parents.map((parent) => parent + 1), 0].join(' ');
    yield `${id + 1} ${formatLiterals(derivation.literals(id))} ${antecedents}\n`;
  }
}

function clauseNumberIn(line: Line, word: string): number {
  if (/^\d{1,15}$/.test(word)) return Number(word);
  throw line.fault(`expected a clause's number, but found ${quoted(word)}${adviceOn(word)}`);
}

function adviceOn(word: string): string {
  if (word === 'p') return ': this is a formula, not a proof';
  if (word !== 'd' && !/^-\d+$/.test(word)) return '';
  return ': DRAT proofs and RAT steps name no resolutions, so ask the solver for TraceCheck or LRAT';
}

export function parseTrace(
  input: Input,
  variableCount: number,
  checkpoint?: Checkpoint,
): TraceEntry[] {
  const fault = (cause: string): InputError => InputError.inFile(input.name, undefined, cause);
  if (input.bytes.includes(0)) {
    throw fault('this proof is binary: ask the solver for text (CaDiCaL: --no-binary)');
  }
  const entries: TraceEntry[] = [];
  let open: TraceEntry | undefined;
  let inLiterals = false;
  let lastLine: Line | undefined;
  for (const line of linesOf(input)) {
    checkpoint?.();
    lastLine = line;
    if (!open && line.words[1] === 'd') continue;
    for (const word of line.words) {
      if (!open) {
        open = { number: clauseNumberIn(line, word), lits: [], antecedents: [] };
        if (open.number === 0) throw line.fault('clauses are numbered from 1');
        inLiterals = true;
      } else if (inLiterals && word === '*' && open.lits?.length === 0) {
        open.lits = undefined;
        inLiterals = false;
      } else if (inLiterals) {
        const number = literalIn(line, word, variableCount);
        if (number === 0) inLiterals = false;
        else open.lits?.push(fromDimacs(number));
      } else if (clauseNumberIn(line, word) !== 0) {
        open.antecedents.push(Number(word));
      } else {
        entries.push(open);
        open = undefined;
      }
    }
  }
  if (open && lastLine) throw lastLine.fault('the file ends before the closing 0: is it cut off?');
  if (entries.length === 0) throw fault('it is empty: expected a TraceCheck or LRAT proof');
  return entries;
}
