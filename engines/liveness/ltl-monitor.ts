// A symbolic tableau (after Lichtenstein and Pnueli) turns LTL into justice. For each subformula
// that is asked of the next step, an input makes the promise, a latch remembers it and a
// constraint enforces it. Justice keeps an until from being put off for ever.
import { FALSE, type Lit, not, TRUE } from '../../src/aig/literal.js';
import type { NormalForm, NormalNode } from '../../src/ltl/normal-form.js';
import { SystemBuilder } from '../../src/system/system-builder.js';
import type { TransitionSystem } from '../../src/system/transition-system.js';

/**
 * The system, with inputs and latches added after its own. Its one justice property has a witness
 * if a fair path satisfies the formula; its one bad literal ends the prefixes that settle it.
 */
export function withMonitor(system: TransitionSystem, formula: NormalForm): TransitionSystem {
  const builder = new SystemBuilder();
  const { aig } = builder;
  const translate = builder.embed(system);
  const justice = system.fairness.map(translate);
  const values: Lit[] = [];
  const promises = new Map<number, Lit>();
  const memories: [latch: Lit, node: number][] = [];

  const after = (n: number): Lit => {
    const promise = promises.get(n) ?? builder.addInput();
    promises.set(n, promise);
    return promise;
  };
  const before = (n: number, atFirst: Lit): Lit => {
    const latch = builder.addLatch(atFirst);
    memories.push([latch, n]);
    return latch;
  };
  const valueOf = (node: NormalNode, n: number): Lit => {
    if (node.operator === 'atom') return translate(node.lit);
    const [a, b] = [values[node.left], values[node.right]];
    switch (node.operator) {
      case '&':
        return aig.and(a, b);
      case '|':
        return aig.or(a, b);
      case 'X':
        return after(node.left);
      case 'U':
        justice.push(aig.implies(after(n), b));
        return aig.or(b, aig.and(a, after(n)));
      case 'R':
        return aig.and(b, aig.or(a, after(n)));
      case 'Y':
        return before(node.left, FALSE);
      case 'Z':
        return before(node.left, TRUE);
      case 'S':
        return aig.or(b, aig.and(a, before(n, FALSE)));
      case 'T':
        return aig.and(b, aig.or(a, before(n, TRUE)));
    }
  };
  formula.nodes.forEach((node, n) => values.push(valueOf(node, n)));
  for (const [latch, n] of memories) builder.setNext(latch, values[n]);

  // The whole formula is owed in the first step.
  const root = values.length - 1;
  for (const n of new Set([root, ...promises.keys()])) {
    const owed = builder.addLatch(n === root ? TRUE : FALSE);
    builder.setNext(owed, promises.get(n) ?? FALSE);
    builder.constraints.push(aig.implies(owed, values[n]));
  }
  builder.justice = [justice];
  builder.bad = [not(aig.any([...promises.values()]))];
  return builder.build();
}
