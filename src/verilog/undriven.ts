import { InputError } from '../io/input-error.js';
import { printable } from '../io/text.js';
import type { Logic } from './logic.js';
import type { Bit } from './yosys-json.js';

const UNDECLARED = /^(\S+:\d+): Warning: Identifier `\\(\S+)' is implicitly declared/gm;

/**
 * Warns of the wires that logic reads and nothing drives, and refuses those that `log` calls
 * undeclared. Yosys makes one bit of a misspelt or hierarchical name, so `u.count != 5` would hold.
 */
export function checkUndriven(logic: Logic, log: string, warn: (message: string) => void): void {
  const undriven = new Set<Bit>(logic.undriven);
  const wires = Object.entries(logic.module.netnames).filter(
    ([, { hide_name, bits }]) => !hide_name && bits.some((bit) => undriven.has(bit)),
  );
  refuseLostInterfaces(logic, undriven);
  for (const [, place, name] of log.matchAll(UNDECLARED)) {
    const isRead = wires.some(
      ([wire, { attributes }]) =>
        `.${wire}`.endsWith(`.${name}`) && attributes.src?.includes(`${place}.`),
    );
    if (!isRead) continue;
    const advice = name.includes('.') ? ': Yosys follows no hierarchical name, so use a port' : '';
    const cause = `${logic.sources.restoreNames(place)}: ${printable(name)} is not declared`;
    throw new InputError(cause + advice);
  }
  const named = new Set(wires.flatMap(([, { bits }]) => bits.filter((bit) => undriven.has(bit))));
  for (const name of new Set(
    [...named].map((bit) => logic.nameOf(bit).replace(/\[-?\d+\]$/, '')),
  )) {
    warn(`nothing drives ${name}, so it may take any value in any step`);
  }
}

/** Yosys wires up an interface only if it is passed by name, and else connects a stand-in. */
function refuseLostInterfaces(logic: Logic, undriven: ReadonlySet<Bit>): void {
  for (const [wire, { bits }] of Object.entries(logic.module.netnames)) {
    const name = /\$dummywireforinterface\\(.*)/.exec(wire)?.[1];
    if (name === undefined || !(undriven.has(bits[0]) || logic.isDriven(bits[0]))) continue;
    const cause = `Yosys miswires the interface ${printable(name)}`;
    throw new InputError(`${cause}: connect it by name, as in .port(${printable(name)})`);
  }
}
