import { isNegated, type Lit, TRUE, variableOf } from '../aig/literal.js';
import { isLatch, latchIndex } from '../aig/netlist.js';
import { type Circuit, noSymbols } from '../aiger/circuit.js';
import { ASCENDING_COMMENT, YOSYS_COMMENT } from '../evidence/signals.js';
import { addAssertions } from './assertions.js';
import { findClock } from './clock.js';
import { Logic } from './logic.js';
import type { Sources } from './sources.js';
import { checkUndriven } from './undriven.js';
import { type Module, namedBitsOf } from './yosys-json.js';

/**
 * A flat netlist as a circuit. Its outputs are the named wires, so that waveforms can show them, or
 * with `portsOnly` the output ports.
 */
export function circuitOfModule(
  module: Module,
  sources: Sources,
  log: string,
  warn: (message: string) => void,
  portsOnly: boolean = false,
): Circuit {
  const logic = new Logic(module, sources);
  const propertyNames = addAssertions(logic);
  checkUndriven(logic, log, warn);
  const clock = findClock(logic);

  const wires = Array.from(namedBitsOf(module)).filter(([bit]) => logic.isDriven(bit));
  const wireLits = wires.map(([bit]) => logic.litOf(bit));
  const portWires = Object.entries(module.netnames).filter(
    ([name]) => portsOnly && module.ports[name]?.direction === 'output',
  );
  const ports = Array.from(namedBitsOf({ ...module, netnames: Object.fromEntries(portWires) }));
  const portLits = ports.map(([bit]) => logic.litOf(bit));
  const { system, signals } = logic.builder.buildKeeping(wireLits.concat(portLits));
  const symbols = { ...noSymbols(), ...propertyNames };
  const outputs = new Map<Lit, number>();
  const addName = (kind: 'i' | 'l' | 'o', index: number, name: string): void => {
    const earlier = symbols[kind].get(index);
    symbols[kind].set(index, earlier === undefined ? name : `${earlier} ${name}`);
  };
  ports.forEach(([, name], i) => addName('o', i, name));
  signals.slice(0, wires.length).forEach((lit, i) => {
    const name = wires[i][1];
    const isInput = lit > TRUE && variableOf(lit) <= system.inputCount;
    if (clock !== undefined && variableOf(wireLits[i]) === variableOf(clock)) {
      addName('i', variableOf(lit) - 1, `clock:${wireLits[i] === clock ? '' : '!'}${name}`);
    } else if (isInput && !isNegated(lit)) addName('i', variableOf(lit) - 1, name);
    else if (isLatch(system, lit) && !isNegated(lit)) addName('l', latchIndex(system, lit), name);
    else if (!portsOnly) {
      if (!outputs.has(lit)) outputs.set(lit, outputs.size);
      addName('o', outputs.get(lit) as number, name);
    }
  });
  const ascending = Object.entries(module.netnames)
    .filter(([, { hide_name, upto }]) => upto && !hide_name)
    .map(([name]) => `${ASCENDING_COMMENT}${name}`);
  const comments = [`${YOSYS_COMMENT} and Latchwork`].concat(ascending);
  const outputLits = portsOnly ? signals.slice(wires.length) : [...outputs.keys()];
  return { ...system, outputs: outputLits, outputsAreBad: false, symbols, comments };
}
