// Generated properties for a person, each as the states that it rules out.
import { isNegated, type Lit } from '../aig/literal.js';
import { latchIndex } from '../aig/netlist.js';
import type { Circuit } from '../aiger/circuit.js';
import type { Candidate } from '../check/invariants.js';
import { counted, printable, withCommas } from '../io/text.js';

interface Term {
  readonly latch: number;
  readonly name: string;
  readonly value: number;
}

/** Bits of a register that lie further apart than this are written one by one. */
const WIDEST_RANGE: number = 64;

export const latchName = (circuit: Circuit, latch: number): string =>
  circuit.symbols.l.get(latch) ?? `l${latch}`;

/** The value of a latch that makes a clause's literal false. */
export function termOf(circuit: Circuit, lit: Lit): Term {
  const latch = latchIndex(circuit, lit);
  return { latch, name: latchName(circuit, latch), value: isNegated(lit) ? 1 : 0 };
}

export function describe(circuit: Circuit, { clause, status, depth }: Candidate): string {
  const states = phrasesFor(clause.map((lit) => termOf(circuit, lit))).join(' & ') || 'any state';
  if (status === 'invariant') return `never ${states}`;
  return `never ${states}  (${status === 'refuted' ? `fails in step ${depth}` : status})`;
}

export function summarise(candidates: readonly Candidate[], steps: number): string {
  const tally = (wanted: Candidate['status']): number =>
    candidates.filter(({ status }) => status === wanted).length;
  const others = (['subsumed', 'refuted', 'unknown'] as const)
    .filter((status) => tally(status) > 0)
    .map((status) => `, ${withCommas(tally(status))} ${status}`);
  const generated = counted(candidates.length, 'property', 'properties');
  return `${generated} of step ${steps}: ${counted(tally('invariant'), 'invariant')}${others.join('')}`;
}

/** Such as `!ready` and `count[3:1] = 1x0`. */
function phrasesFor(terms: readonly Term[]): string[] {
  const registers = new Map<string, { index: number; value: number; name: string }[]>();
  for (const term of terms) {
    // Yosys lists a bit's other names after the first, and writes "!" before an inverted one.
    const first = /^(\S+\]) /.exec(term.name)?.[1] ?? term.name;
    const isInverted = /^!\S+$/.test(first);
    const name = first.slice(Number(isInverted));
    const [, register, index] = /^([^\s&!]+)\[(\d{1,9})\]$/.exec(name) ?? [];
    const key = register ?? ` ${term.latch}`;
    const bit = { index: Number(index), value: term.value ^ Number(isInverted), name };
    registers.set(key, [...(registers.get(key) ?? []), bit]);
  }
  return [...registers].flatMap(([register, bits]) => {
    const values = new Map(bits.map(({ index, value }) => [index, value]));
    const sorted = [...values.keys()].sort((a, b) => b - a);
    const [high, low] = [sorted[0], sorted[sorted.length - 1]];
    if (bits.length === 1 || values.size < bits.length || high - low >= WIDEST_RANGE) {
      return bits.map(({ name, value }) => (value ? '' : '!') + asWord(printable(name)));
    }
    const digits = Array.from({ length: high - low + 1 }, (_, i) => values.get(high - i) ?? 'x');
    return `${printable(register)}[${high}:${low}] = ${digits.join('')}`;
  });
}

const asWord = (name: string): string => (/^[^\s&!]+$/.test(name) ? name : JSON.stringify(name));
