import { FALSE, type Lit, TRUE } from '../aig/literal.js';
import type { Circuit } from '../aiger/circuit.js';
import { InputError } from '../io/input-error.js';
import { quoted } from '../io/text.js';
import type { BinaryOperator, Formula, FormulaNode, UnaryOperator } from './formula.js';
import { type Atom, SignalNames } from './signal-names.js';

type Token = { readonly offset: number } & (
  | ({ readonly kind: 'atom' } & Atom)
  | { readonly kind: 'unary'; readonly operator: UnaryOperator }
  | { readonly kind: 'binary'; readonly operator: BinaryOperator }
  | { readonly kind: '(' | ')' | 'end' }
);

/** Unary operators bind tighter than all of these. Equals group to the right. */
const PRECEDENCE: Readonly<Record<BinaryOperator, number>> = {
  '<->': 1,
  '->': 2,
  '|': 3,
  '&': 4,
  U: 5,
  R: 5,
  S: 5,
  T: 5,
};

const CONSTANTS: ReadonlyMap<string, Lit> = new Map([
  ['true', TRUE],
  ['TRUE', TRUE],
  ['1', TRUE],
  ['false', FALSE],
  ['FALSE', FALSE],
  ['0', FALSE],
]);

const LEXEME: RegExp =
  /(?<word>(?:[\p{L}\p{N}_$.]|\[-?\d+\])+)|"(?<quoted>(?:[^"\\]|\\.)*)"|<->|->|&&|\|\||\S/gsu;
const EXCERPT_RADIUS: number = 60;

/** An error that shows the formula, with a caret under the character at `offset`. */
function errorAt(text: string, offset: number, cause: string): InputError {
  const characters = (part: string): string[] => Array.from(part.replace(/[\p{C}\s]/gu, ' '));
  const before = characters(text.slice(0, offset));
  const shown = before.slice(-EXCERPT_RADIUS);
  const line = shown.concat(characters(text.slice(offset)).slice(0, EXCERPT_RADIUS)).join('');
  const place = `LTL formula: column ${before.length + 1}`;
  return new InputError(`${place}: ${cause}\n  ${line}\n  ${' '.repeat(shown.length)}^`);
}

function* tokensOf(text: string, names: SignalNames): Generator<Token> {
  for (const { 0: lexeme, index: offset, groups } of text.matchAll(LEXEME)) {
    const name = groups?.word ?? groups?.quoted?.replace(/\\(["\\])/g, '$1');
    const spelling = lexeme === '&&' || lexeme === '||' ? lexeme[0] : lexeme;
    const constant = CONSTANTS.get(lexeme);
    if (lexeme === '(' || lexeme === ')') {
      yield { kind: lexeme, offset };
    } else if (Object.hasOwn(PRECEDENCE, spelling)) {
      yield { kind: 'binary', operator: spelling as BinaryOperator, offset };
    } else if (/^[!XFGYZOH]+$/.test(lexeme) && (lexeme.length === 1 || !names.has(lexeme))) {
      for (let i = 0; i < lexeme.length; i++) {
        yield { kind: 'unary', operator: lexeme[i] as UnaryOperator, offset: offset + i };
      }
    } else if (constant !== undefined) {
      yield { kind: 'atom', lit: constant, offset };
    } else if (name !== undefined) {
      const found = names.find(name);
      if ('problem' in found) throw errorAt(text, offset, found.problem);
      yield { kind: 'atom', ...found, offset };
    } else if (lexeme === '"') {
      throw errorAt(text, offset, 'this quote is never closed');
    } else {
      const cause = `${quoted(lexeme)} is no operator; a name that has it needs double quotes`;
      throw errorAt(text, offset, cause);
    }
  }
  yield { kind: 'end', offset: text.length };
}

/** Returns the node's position. `Y true` tells step 0 from the others. */
function addAtom(nodes: FormulaNode[], { lit, firstLit }: Atom): number {
  const atom = (signal: Lit): number => nodes.push({ operator: 'atom', lit: signal }) - 1;
  if (firstLit === undefined) return atom(lit);
  const apply = (operator: UnaryOperator | BinaryOperator, left: number, right = left): number =>
    nodes.push({ operator, left, right }) - 1;
  const isLater = apply('Y', atom(TRUE));
  return apply('&', apply('->', isLater, atom(lit)), apply('|', isLater, atom(firstLit)));
}

/** Reads an LTL formula over a circuit's signals. The stacks are explicit, so any nesting is fine. */
export function parseFormula(text: string, circuit: Circuit): Formula {
  const nodes: FormulaNode[] = [];
  const operands: number[] = [];
  const waiting: Token[] = [];
  /** Applies the waiting operators that bind tighter, back to the last open parenthesis. */
  const reduceAbove = (precedence: number): void => {
    for (let top = waiting.at(-1); top && 'operator' in top; top = waiting.at(-1)) {
      if (top.kind === 'binary' && PRECEDENCE[top.operator] <= precedence) return;
      const [left, right = left] = operands.splice(top.kind === 'binary' ? -2 : -1);
      operands.push(nodes.push({ operator: top.operator, left, right }) - 1);
      waiting.pop();
    }
  };

  let wantsOperand = true;
  for (const token of tokensOf(text, new SignalNames(circuit))) {
    const { kind, offset } = token;
    if (wantsOperand !== (kind === 'atom' || kind === 'unary' || kind === '(')) {
      const wanted = wantsOperand ? 'a signal, a unary operator or "("' : 'a binary operator';
      const ending = kind === 'end' ? ', but the formula ends' : '';
      throw errorAt(text, offset, `expected ${wanted}${ending}`);
    }
    if (token.kind === 'atom') {
      operands.push(addAtom(nodes, token));
      wantsOperand = false;
    } else if (kind === ')' || kind === 'end') {
      reduceAbove(0);
      const open = waiting.pop();
      if (kind === ')' && !open) throw errorAt(text, offset, 'this ")" closes nothing');
      if (kind === 'end' && open) throw errorAt(text, open.offset, 'this "(" is never closed');
    } else {
      if (token.kind === 'binary') reduceAbove(PRECEDENCE[token.operator]);
      waiting.push(token);
      wantsOperand = true;
    }
  }
  return { nodes };
}
