import { isGate } from '../../src/aig/aig.js';
import { ConeCopier } from '../../src/aig/cone.js';
import { FALSE, type Lit, literalOf, TRUE, type Variable } from '../../src/aig/literal.js';
import { inputLits, latchLits } from '../../src/aig/netlist.js';
import { SystemBuilder } from '../../src/system/system-builder.js';
import type { TransitionSystem } from '../../src/system/transition-system.js';

/** The system without a variable, whose readers get a constant or one of its fan-ins. */
function replaced(system: TransitionSystem, variable: Variable, by: Lit): TransitionSystem {
  const builder = new SystemBuilder();
  const copier = new ConeCopier(system.aig, builder.aig);
  const stays = (lit: Lit): boolean => lit !== literalOf(variable);
  const latches = latchLits(system);
  for (const lit of inputLits(system).filter(stays)) copier.bind(lit, builder.addInput());
  for (const lit of latches.filter(stays)) copier.bind(lit, builder.addLatch());
  copier.bind(literalOf(variable), copier.copy(by));
  const copy = (lit: Lit): Lit => copier.copy(lit);
  [...latches.keys()]
    .filter((old) => stays(latches[old]))
    .forEach((old, i) => {
      builder.next[i] = copy(system.next[old]);
      builder.reset[i] = copy(system.reset[old]);
    });
  builder.constraints = system.constraints.map(copy);
  builder.bad = system.bad.map(copy);
  builder.justice = system.justice.map((lits) => lits.map(copy));
  builder.fairness = system.fairness.map(copy);
  return builder.build();
}

/** Each is simpler than the system. Bad literals keep their places, since formulas name them. */
function simplifications(system: TransitionSystem): (() => TransitionSystem)[] {
  const { aig, constraints, fairness, justice, bad, reset } = system;
  const changes: Partial<TransitionSystem>[] = [
    ...constraints.map((_, i) => ({ constraints: constraints.toSpliced(i, 1) })),
    ...fairness.map((_, i) => ({ fairness: fairness.toSpliced(i, 1) })),
    ...justice.flatMap((lits, j) =>
      lits.map((_, i) => ({ justice: justice.with(j, lits.toSpliced(i, 1)) })),
    ),
    ...bad.flatMap((lit, i) => (lit === FALSE ? [] : [{ bad: bad.with(i, FALSE) }])),
    ...[...reset].flatMap((lit, i) => (lit <= TRUE ? [] : [{ reset: reset.with(i, FALSE) }])),
  ];
  const makers = changes.map((change) => () => ({ ...system, ...change }));
  for (let v = 1; v < aig.size; v++) {
    const fanins = isGate(aig, v) ? [aig.left[v], aig.right[v]] : [];
    for (const by of [FALSE, TRUE, ...fanins]) makers.push(() => replaced(system, v, by));
  }
  return makers;
}

/** A system that still fails, and that no single further simplification leaves failing. */
export async function shrink(
  start: TransitionSystem,
  fails: (system: TransitionSystem) => Promise<boolean>,
): Promise<TransitionSystem> {
  let system = start;
  let makers = simplifications(system);
  for (let index = 0, misses = 0; misses < makers.length;) {
    const candidate = makers[index % makers.length]();
    if (await fails(candidate)) {
      index %= makers.length;
      system = candidate;
      makers = simplifications(system);
      misses = 0;
    } else {
      index++;
      misses++;
    }
  }
  return system;
}
