import { type Circuit, noSymbols } from '../aiger/circuit.js';
import { InputError } from '../io/input-error.js';
import { type Input, textOf } from '../io/read.js';
import { quoted, splitLines } from '../io/text.js';
import { YOSYS_COMMENT } from './signals.js';

/** For each kind of line: the section that it names, and the prefix that `signalsOf` knows. */
const KINDS: ReadonlyMap<string, readonly ['i' | 'l' | 'o', string]> = new Map([
  ['input', ['i', '']],
  ['init', ['i', 'init:']],
  ['output', ['o', '']],
  ['latch', ['l', '']],
  ['invlatch', ['l', '!']],
]);

/** The circuit with the names in a file from Yosys's `write_aiger -map`. */
export function withYosysMap(circuit: Circuit, map: Input): Circuit {
  const counts = { i: circuit.inputCount, l: circuit.latchCount, o: circuit.outputs.length };
  const entries = splitLines(textOf(map)).flatMap((line, number) => {
    const refusal = (cause: string): InputError =>
      InputError.inFile(map.name, `line ${number + 1}`, cause);
    // Only -vmap writes `wire` lines, and `ninitff` names no signal.
    if (/^\s*((wire|ninitff)\s|$)/.test(line)) return [];
    const [, word = '', index, bit, wire] =
      /^(\w+)\s+(\d+)\s+(-?\d+)\s+(\S+)$/.exec(line.trim()) ?? [];
    const kind = KINDS.get(word);
    if (!kind) throw refusal(`expected a line such as "latch 0 3 count", found ${quoted(line)}`);
    if (Number(index) >= counts[kind[0]]) {
      throw refusal(`the circuit has no ${word} ${index}: is this the map of another circuit?`);
    }
    return [{ kind, index: Number(index), bit: Number(bit), wire }];
  });
  if (entries.length === 0) throw InputError.inFile(map.name, undefined, 'it names no signal');

  const buses = new Set(entries.filter(({ bit }) => bit !== 0).map(({ wire }) => wire));
  const { i, l, o } = noSymbols();
  const symbols = { ...circuit.symbols, i, l, o };
  for (const { kind, index, bit, wire } of entries) {
    const name = `${kind[1]}${wire}${buses.has(wire) ? `[${bit}]` : ''}`;
    const earlier = symbols[kind[0]].get(index);
    symbols[kind[0]].set(index, earlier === undefined ? name : `${earlier} ${name}`);
  }
  return { ...circuit, symbols, comments: [...circuit.comments, YOSYS_COMMENT] };
}
