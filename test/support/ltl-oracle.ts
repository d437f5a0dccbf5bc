// The oracle for justice and LTL: fair cycles in an explicit graph, with the two-sided tableau of
// Clarke, Grumberg and Hamaguchi. It shares no code with the product.
import { Random } from '../../src/aig/random.js';
import { stepsByState } from './explicit-state.js';

export const FUTURE = ['!', '&', '|', '->', '<->', 'X', 'F', 'G', 'U', 'R', 'F', 'G'];
export const ALL_OPERATORS = [...FUTURE, 'Y', 'Z', 'O', 'H', 'S', 'T'];

export function randomFormula(system, seed: number, operators: string[], maxOperators = 4) {
  const random = new Random(seed ^ 0x5bd1e995);
  const nodes: object[] = [];
  const grow = (size: number): number => {
    if (size === 0) {
      const lit = random.below(2 * system.aig.size - 2 || 2) + (system.aig.size > 1 ? 2 : 0);
      return nodes.push({ operator: 'atom', lit }) - 1;
    }
    const operator = operators[random.below(operators.length)];
    const isUnary = '!XFGYZOH'.includes(operator);
    const leftSize = isUnary ? size - 1 : random.below(size);
    const left = grow(leftSize);
    const right = isUnary ? left : grow(size - 1 - leftSize);
    return nodes.push({ operator, left, right }) - 1;
  };
  grow(1 + random.below(maxOperators));
  return { nodes };
}

/** Can a path from `initial` go on for ever, and meet each condition again and again? */
function hasFairPath<Node>(initial: Node[], successors: (node: Node) => Node[], conditions) {
  const predecessors = new Map<Node, Node[]>(initial.map((node) => [node, []]));
  for (const node of predecessors.keys()) {
    for (const next of successors(node)) {
      if (!predecessors.has(next)) predecessors.set(next, []);
      predecessors.get(next)!.push(node);
    }
  }
  let alive = new Set(predecessors.keys());
  for (let size = -1; size !== alive.size;) {
    size = alive.size;
    for (const holds of [() => true, ...conditions]) {
      const before = (node) => predecessors.get(node)!.filter((other) => alive.has(other));
      const reaching = new Set([...alive].filter(holds).flatMap(before));
      for (const node of reaching) before(node).forEach((other) => reaching.add(other));
      alive = reaching;
    }
  }
  return alive.size > 0;
}

export function justiceFails(system, index = 0): boolean {
  const steps = stepsByState(system);
  const lits = [...system.justice[index], ...system.fairness];
  return hasFairPath(
    steps.flat().filter((step) => step.isInitial),
    (step) => steps[step.next],
    lits.map((lit) => (step) => step.value(lit)),
  );
}

/** The fewest input vectors of a fair lasso, for a property that has one. */
export function shortestLasso(system, index = 0): number {
  const steps = stepsByState(system);
  const lits = [...system.justice[index], ...system.fairness];
  const maskIn = (step) => lits.reduce((mask, lit, i) => mask | (+step.value(lit) << i), 0);
  let layer = steps.flat().flatMap((step) => (step.isInitial ? [[step, -1, 0] as const] : []));
  for (let length = 1; ; length++) {
    const next = new Map();
    for (const [step, saved, seen] of layer) {
      for (const start of saved < 0 ? [-1, step.state] : [saved]) {
        const mask = start < 0 ? 0 : seen | maskIn(step);
        if (step.next === start && mask === 2 ** lits.length - 1) return length;
        for (const later of steps[step.next]) {
          next.set([later.state, later.inputs, start, mask].join(), [later, start, mask]);
        }
      }
    }
    layer = [...next.values()];
  }
}

/** Is there a fair path on which the formula is false? */
export function formulaFails(system, { nodes }): boolean {
  // Each temporal node has a bit: the value, one step away, of itself or (X, Y, Z) of its operand.
  const temporal = [...nodes.keys()].filter((n) => /^[A-Z]$/.test(nodes[n].operator));
  const maskOf = (test) => temporal.reduce((mask, n, i) => mask | (+test(n) << i), 0);
  const past = maskOf((n) => 'YZOHST'.includes(nodes[n].operator));
  const atFirst = maskOf((n) => 'ZHT'.includes(nodes[n].operator));
  const label = (step, bits: number) => {
    const values: boolean[] = [];
    const unsettled: boolean[] = [];
    nodes.forEach(({ operator, lit, left, right }, n) => {
      const [a, b] = [values[left], values[right]];
      const bit = ((bits >> temporal.indexOf(n)) & 1) === 1;
      if (operator === 'atom') values[n] = step.value(lit);
      else if ('XYZ'.includes(operator)) values[n] = bit;
      else if ('FOUS'.includes(operator)) values[n] = b || (('FO'.includes(operator) || a) && bit);
      else if ('GHRT'.includes(operator)) values[n] = b && (('RT'.includes(operator) && a) || bit);
      else
        values[n] = { '!': !a, '&': a && b, '|': a || b, '->': !a || b, '<->': a === b }[operator];
      unsettled[n] = 'FUGR'.includes(operator) && values[n] !== b;
    });
    const shown = maskOf((n) => values['XYZ'.includes(nodes[n].operator) ? nodes[n].left : n]);
    return { step, bits, shown, unsettled, holds: values.at(-1) };
  };
  const choices = Array.from({ length: 2 ** temporal.length }, (_, bits) => bits);
  const labelled = stepsByState(system).map((steps) =>
    steps.flatMap((step) => choices.map((bits) => label(step, bits))),
  );
  return hasFairPath(
    labelled.flat().filter((n) => n.step.isInitial && !n.holds && (n.bits & past) === atFirst),
    (now) =>
      labelled[now.step.next].filter(
        (later) => !((later.bits ^ now.shown) & past) && !((now.bits ^ later.shown) & ~past),
      ),
    [
      ...system.fairness.map((lit) => (node) => node.step.value(lit)),
      ...temporal.map((n) => (node) => !node.unsettled[n]),
    ],
  );
}
