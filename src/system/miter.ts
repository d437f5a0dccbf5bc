import type { Lit } from '../aig/literal.js';
import { latchLit } from '../aig/netlist.js';
import { type Circuit, circuitOf, noSymbols, symbolOf, type SymbolKind } from '../aiger/circuit.js';
import { InputError } from '../io/input-error.js';
import { counted, quoted } from '../io/text.js';
import { type Pairing, pairPorts, type PortNames } from './ports.js';
import { SystemBuilder } from './system-builder.js';
import { Stepper, type Trace } from './trace.js';

export interface Side {
  /** What messages call it. */
  readonly name: string;
  readonly circuit: Circuit;
}

export interface Miter {
  /** Bad where some pair of outputs differs. Its outputs are those pairs, A's before B's. */
  readonly circuit: Circuit;
  /** The name of each pair of outputs. */
  readonly outputs: readonly string[];
  /** What the user should know of the way in which the two were joined. */
  readonly notes: readonly string[];
}

export interface Difference {
  readonly output: string;
  readonly a: 0 | 1;
  readonly b: 0 | 1;
}

/** The ports of one kind, with the positions that they have in their section. */
interface Ports {
  readonly side: Side;
  readonly kind: SymbolKind;
  readonly indices: readonly number[];
}

const nameOf = ({ side, kind, indices }: Ports, i: number): string =>
  symbolOf(side.circuit, kind, indices[i]) ?? `${kind}${indices[i]}`;

const upTo = (count: number): number[] => Array.from({ length: count }, (_, i) => i);

/**
 * Runs two circuits on the same inputs, under the constraints of both. Latches without a reset
 * value start alike if they can be paired, or a circuit would differ from itself.
 */
export function miterOf(a: Side, b: Side, match: 'name' | 'position' = 'name'): Miter {
  const notes: string[] = [];
  const sides = [a, b];
  const pair = (noun: string, ports: Ports[]): Pairing => pairSides(noun, ports, match, notes);
  const inputs = sides.map((side): Ports => {
    return { side, kind: 'i', indices: upTo(side.circuit.inputCount) };
  });
  const outputs = outputsOf(sides, notes);
  const unset = sides.map((side): Ports => {
    const { circuit } = side;
    const indices = upTo(circuit.latchCount).filter(
      (i) => circuit.reset[i] === latchLit(circuit, i),
    );
    return { side, kind: 'l', indices };
  });
  const outputPairing = pair('output', outputs);
  refuseUnpaired('output', outputs, outputPairing);
  const inputPairing = pair('input', inputs);
  admitExtraInputs(inputs, inputPairing, notes);
  const latchPairing = pair('uninitialised latch', unset);

  const builder = new SystemBuilder();
  const symbols = noSymbols();
  const fromA = builder.embed(a.circuit);
  for (const i of inputs[0].indices) symbols.i.set(i, nameOf(inputs[0], i));
  const inputsOfB: Lit[] = [];
  for (const [i, j] of inputPairing.pairs) inputsOfB[j] = builder.inputs[i];
  for (const j of inputPairing.unpaired[1]) {
    symbols.i.set(builder.inputs.length, nameOf(inputs[1], j));
    inputsOfB[j] = builder.addInput();
  }
  const translations = [fromA, builder.embed(b.circuit, inputsOfB)];
  for (const [i, j] of latchPairing.pairs) {
    const second = a.circuit.latchCount + unset[1].indices[j];
    builder.reset[second] = builder.latches[unset[0].indices[i]];
  }
  notes.push(...assumptionNotes(sides, latchPairing));

  const compared = outputPairing.pairs.map((positions) =>
    positions.map((i, k) => {
      const { circuit } = sides[k];
      return translations[k](outputs[k].kind === 'o' ? circuit.outputs[i] : circuit.bad[i]);
    }),
  );
  builder.bad = [builder.aig.any(compared.map(([x, y]) => builder.aig.xor(x, y)))];
  const { system, signals } = builder.buildKeeping(compared.flat());

  symbols.b.set(0, 'outputs_are_equal');
  sides.forEach(({ circuit }, k) => {
    const prefix = k === 0 ? 'A' : 'B';
    for (let i = 0; i < circuit.latchCount; i++) {
      symbols.l.set(symbols.l.size, `${prefix}.${symbolOf(circuit, 'l', i) ?? `l${i}`}`);
    }
    outputPairing.pairs.forEach((positions, i) => {
      symbols.o.set(2 * i + k, `${prefix}.${nameOf(outputs[k], positions[k])}`);
    });
  });
  return {
    circuit: { ...circuitOf(system), outputs: signals, symbols },
    outputs: outputPairing.pairs.map(([i]) => nameOf(outputs[0], i)),
    notes,
  };
}

/** The outputs that differ in the last step of a trace of the miter. */
export function differencesAfter({ circuit, outputs }: Miter, trace: Trace): Difference[] {
  const stepper = new Stepper(circuit, trace.initial);
  for (const vector of trace.inputs) {
    stepper.evaluate(vector);
    stepper.advance();
  }
  const bit = (i: number): 0 | 1 => (stepper.value(circuit.outputs[i]) ? 1 : 0);
  return outputs
    .map((output, i) => ({ output, a: bit(2 * i), b: bit(2 * i + 1) }))
    .filter(({ a, b }) => a !== b);
}

/** The outputs or, if neither circuit has one, the bad signals. */
function outputsOf(sides: readonly Side[], notes: string[]): Ports[] {
  const kind = sides.some(({ circuit }) => circuit.outputs.length > 0) ? 'o' : 'b';
  if (kind === 'b') notes.push('neither circuit has an output, so their bad signals are compared');
  return sides.map((side) => {
    const { length } = kind === 'o' ? side.circuit.outputs : side.circuit.bad;
    if (length === 0) throw InputError.inFile(side.name, undefined, 'it has no output to compare');
    return { side, kind, indices: upTo(length) };
  });
}

function pairSides(
  noun: string,
  ports: readonly Ports[],
  match: 'name' | 'position',
  notes: string[],
): Pairing {
  const [first, second] = ports.map(({ side, kind, indices }): PortNames =>
    indices.map((i) => (match === 'name' ? symbolOf(side.circuit, kind, i) : undefined)),
  );
  const pairing = pairPorts(first, second);
  const renamed = pairing.pairs.filter(([i, j]) => first[i] && second[j] && first[i] !== second[j]);
  if (renamed.length > 0) {
    const [x, y] = renamed[0].map((i, k) => quoted(nameOf(ports[k], i)));
    const more = renamed.length > 1 ? `, as are ${renamed.length - 1} more` : '';
    notes.push(`the ${noun} ${x} is paired with ${y} by position${more}`);
  }
  return pairing;
}

function refuseUnpaired(noun: string, ports: readonly Ports[], { unpaired }: Pairing): void {
  const k = unpaired[0].length > unpaired[1].length ? 0 : 1;
  if (unpaired[k].length === 0) return;
  const { side, indices } = ports[k];
  const other = ports[1 - k];
  const sizes = `it has ${counted(indices.length, noun)} and ${other.side.name} has ${other.indices.length}`;
  const cause = `${sizes}; ${quoted(nameOf(ports[k], unpaired[k][0]))} has no partner by name`;
  throw InputError.inFile(side.name, undefined, cause);
}

/** One circuit may have more inputs, such as a clock, if names show which those are. */
function admitExtraInputs(inputs: readonly Ports[], pairing: Pairing, notes: string[]): void {
  const { unpaired } = pairing;
  if (unpaired[0].length > 0 && unpaired[1].length > 0) refuseUnpaired('input', inputs, pairing);
  unpaired.forEach((extra, k) => {
    if (extra.length === 0) return;
    const more = extra.length > 1 ? ` and ${extra.length - 1} more` : '';
    const names = `${quoted(nameOf(inputs[k], extra[0]))}${more}`;
    notes.push(`only ${inputs[k].side.name} has the input ${names}, which may take any value`);
  });
}

function assumptionNotes(sides: readonly Side[], latches: Pairing): string[] {
  const notes = sides
    .filter(({ circuit }) => circuit.constraints.length > 0)
    .map(({ name }) => `only steps that meet the constraints of ${name} are compared`);
  const alike = latches.pairs.length;
  const alone = latches.unpaired[0].length + latches.unpaired[1].length;
  if (alike > 0) notes.push(`uninitialised latches start alike, in ${counted(alike, 'pair')}`);
  if (alone > 0) {
    const some = counted(alone, 'uninitialised latch', 'uninitialised latches');
    notes.push(`${some} found no partner, and may start with any value`);
  }
  return notes;
}
