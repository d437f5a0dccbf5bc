import { type Lit, not } from '../aig/literal.js';
import type { SystemBuilder } from '../system/system-builder.js';
import type { Logic } from './logic.js';
import { type Bit, type Cell, isSet } from './yosys-json.js';

const SECTIONS = { assert: 'b', assume: 'c', live: 'j', fair: 'f' } as const;
type Flavour = keyof typeof SECTIONS;

export type PropertyNames = Record<(typeof SECTIONS)[Flavour], Map<number, string>>;

/** Adds the assertions and assumptions to the logic, in the order of their lines. */
export function addAssertions(logic: Logic): PropertyNames {
  const { builder } = logic;
  const names: PropertyNames = { b: new Map(), c: new Map(), j: new Map(), f: new Map() };
  const delayed = delayedEnables(logic);
  for (const { cell, flavour, name } of statementsOf(logic)) {
    const { enable, holds } = conditionOf(logic, cell, delayed);
    const violated = builder.aig.and(enable, not(holds));
    if (flavour === 'assert') builder.bad.push(violated);
    else if (flavour === 'assume') builder.constraints.push(not(violated));
    else if (flavour === 'live') builder.justice.push([waitsForEver(builder, enable, holds)]);
    else builder.fairness.push(not(isWaiting(builder, enable, holds)));
    const section = names[SECTIONS[flavour]];
    section.set(section.size, name);
  }
  return names;
}

function statementsOf(logic: Logic): { cell: Cell; flavour: Flavour; name: string }[] {
  const statements = Object.entries(logic.module.cells).flatMap(([id, cell]) => {
    const flavour = cell.type === '$check' ? cell.parameters.FLAVOR : cell.type.slice(1);
    if (flavour === undefined || !Object.hasOwn(SECTIONS, flavour)) return [];
    const place = logic.sources.locate(cell.attributes.src ?? '', /\b(assert|assume|restrict)\b/);
    // A statement without a label is known by its instance, if it is not in the top module.
    const label = id.startsWith('$')
      ? /^\$flatten\\(.*?)\.\$/.exec(id)?.[1].replaceAll('\\', '')
      : id;
    const name = [label, place].filter((part) => part !== undefined).join(' at ') || id;
    return [{ cell, flavour: flavour as Flavour, name, order: `${place} ${label}` }];
  });
  const { compare } = new Intl.Collator('en', { numeric: true });
  return statements.sort((a, b) => compare(a.order, b.order));
}

/** Older versions of Yosys put registers of their own in front of a clocked statement. */
function delayedEnables({ module }: Logic): Set<Bit> {
  const wires = Object.entries(module.netnames).filter(([name]) => /\$formal\$.*_EN$/.test(name));
  return new Set(wires.flatMap(([, { bits }]) => bits));
}

/** A clocked statement is checked in the step whose values it samples, not in the one after. */
function conditionOf(
  logic: Logic,
  { type, connections, parameters }: Cell,
  delayed: ReadonlySet<Bit>,
): { enable: Lit; holds: Lit } {
  let bits = [connections.EN[0], connections.A[0]];
  const sampled = bits.flatMap((bit) => logic.driverOf(bit)?.connections.D ?? []);
  if (delayed.has(bits[0]) && sampled.length === 2) bits = sampled;
  const [enable, holds] = bits.map((bit) => logic.litOf(bit));
  const isInitial =
    type === '$check' && isSet(parameters.TRG_ENABLE) && connections.TRG.length === 0;
  return { enable: isInitial ? logic.builder.aig.and(enable, logic.firstStep()) : enable, holds };
}

/** Whether `awaited` has been false ever since some step with `request`. */
function isWaiting(builder: SystemBuilder, request: Lit, awaited: Lit): Lit {
  const waited = builder.addLatch();
  const waiting = builder.aig.and(builder.aig.or(waited, request), not(awaited));
  builder.setNext(waited, waiting);
  return waiting;
}

/** Holds infinitely often only if a request, which an extra input picks, is never answered. */
function waitsForEver(builder: SystemBuilder, request: Lit, awaited: Lit): Lit {
  const { aig } = builder;
  const [picked, answered] = [builder.addLatch(), builder.addLatch()];
  const watching = aig.or(picked, aig.and(request, builder.addInput()));
  builder.setNext(picked, watching);
  builder.setNext(answered, aig.or(answered, aig.and(watching, awaited)));
  return aig.and(picked, not(answered));
}
