import { FALSE, not, TRUE } from '../aig/literal.js';
import type { Formula, FormulaNode } from './formula.js';

export type NormalOperator = '&' | '|' | 'X' | 'U' | 'R' | 'Y' | 'Z' | 'S' | 'T';
export type NormalNode = FormulaNode<NormalOperator>;

/** Negation normal form: only atoms are negated, and equal subformulas are one node. */
export interface NormalForm extends Formula {
  readonly nodes: readonly NormalNode[];
}

const DUAL: Readonly<Record<NormalOperator, NormalOperator>> = {
  '&': '|',
  '|': '&',
  X: 'X',
  U: 'R',
  R: 'U',
  Y: 'Z',
  Z: 'Y',
  S: 'T',
  T: 'S',
};

/** A subformula in normal form, and its negation. */
type Polarities = readonly [holds: number, fails: number];

/** The normal form of the formula's negation: what a counterexample satisfies. */
export function negatedNormalForm(formula: Formula): NormalForm {
  const nodes: NormalNode[] = [];
  const positions = new Map<string, number>();
  const share = (node: NormalNode): number => {
    const key = Object.values(node).join();
    const position = positions.get(key) ?? nodes.push(node) - 1;
    positions.set(key, position);
    return position;
  };
  const atom = (lit: number): Polarities => [
    share({ operator: 'atom', lit }),
    share({ operator: 'atom', lit: not(lit) }),
  ];
  const negate = ([holds, fails]: Polarities): Polarities => [fails, holds];
  const apply = (operator: NormalOperator, a: Polarities, b: Polarities): Polarities => [
    share({ operator, left: a[0], right: b[0] }),
    share({ operator: DUAL[operator], left: a[1], right: b[1] }),
  ];

  const done: Polarities[] = [];
  const normalise = (node: FormulaNode): Polarities => {
    if (node.operator === 'atom') return atom(node.lit);
    const [a, b] = [done[node.left], done[node.right]];
    switch (node.operator) {
      case '!':
        return negate(a);
      case '->':
        return apply('|', negate(a), b);
      case '<->':
        return apply('|', apply('&', a, b), apply('&', negate(a), negate(b)));
      case 'F':
        return apply('U', atom(TRUE), a);
      case 'G':
        return apply('R', atom(FALSE), a);
      case 'O':
        return apply('S', atom(TRUE), a);
      case 'H':
        return apply('T', atom(FALSE), a);
      default:
        return apply(node.operator, a, b);
    }
  };
  for (const node of formula.nodes) done.push(normalise(node));
  return subformula(nodes, done[done.length - 1][1]);
}

/** The nodes that `root` reads, renumbered. */
function subformula(nodes: readonly NormalNode[], root: number): NormalForm {
  const used = new Uint8Array(root + 1);
  used[root] = 1;
  for (let n = root; n >= 0; n--) {
    const node = nodes[n];
    if (used[n] && node.operator !== 'atom') used[node.left] = used[node.right] = 1;
  }
  const kept: NormalNode[] = [];
  const image = new Int32Array(root + 1);
  for (let n = 0; n <= root; n++) {
    if (!used[n]) continue;
    const node = nodes[n];
    image[n] = kept.length;
    if (node.operator === 'atom') kept.push(node);
    else kept.push({ ...node, left: image[node.left], right: image[node.right] });
  }
  return { nodes: kept };
}

/** Without release, every path that satisfies the formula has a finite prefix that shows it. */
export const isSettledByPrefixes = (formula: NormalForm): boolean =>
  formula.nodes.every((node) => node.operator !== 'R');
