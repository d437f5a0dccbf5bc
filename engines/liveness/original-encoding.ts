// The original encoding of LTL (section 14.3.1), with until and release as in Biere, Cimatti,
// Clarke and Zhu (TACAS 1999). Each bound is encoded afresh, once for every loop start and once
// for no loop, so the size is cubic in the bound. It is here for comparison.
import { FALSE, type Lit, not, TRUE } from '../../src/aig/literal.js';
import type { NormalForm } from '../../src/ltl/normal-form.js';
import type { Checkpoint } from '../../src/sat/solver.js';
import { allOf, type Loop, type PathCondition, someOf } from './loop.js';

export function originalEncoding(
  loop: Loop,
  formula: NormalForm,
  checkpoint: Checkpoint,
): PathCondition {
  return {
    addStep() {},
    requireAt(last, active) {
      const cases = [encodeFor(loop, formula, last, undefined)];
      for (let start = 0; start <= last; start++) {
        checkpoint();
        const holds = encodeFor(loop, formula, last, start);
        cases.push(allOf(loop.solver, [loop.startsAt[start], holds]));
      }
      loop.solver.addClause(cases.concat(not(active)));
    },
  };
}

/** A literal that implies the formula on the steps 0 to `last`, with this loop or with none. */
function encodeFor(loop: Loop, formula: NormalForm, last: number, start: number | undefined): Lit {
  const { solver } = loop;
  const steps = Array.from({ length: last + 1 }, (_, step) => step);
  /** Each step that the path visits from `step` on, once and in order. */
  const future = (step: number): number[] =>
    steps.slice(step).concat(steps.slice(start ?? step, step));
  /** Some step has `goal`, and all steps before it have `meanwhile`; or all have, and `orForever`. */
  const reaches = (step: number, meanwhile: Lit[], goal: Lit[], orForever: boolean): Lit => {
    const cases: Lit[] = [];
    let sofar = TRUE;
    for (const later of future(step)) {
      cases.push(allOf(solver, [sofar, goal[later]]));
      sofar = allOf(solver, [sofar, meanwhile[later]]);
    }
    return someOf(solver, cases.concat(orForever ? sofar : FALSE));
  };

  const rows: Lit[][] = [];
  for (const node of formula.nodes) {
    if (node.operator === 'atom') {
      rows.push(steps.map((step) => loop.at(step, node.lit)));
      continue;
    }
    const [a, b] = [rows[node.left], rows[node.right]];
    const both = (): Lit[] => steps.map((step) => allOf(solver, [a[step], b[step]]));
    switch (node.operator) {
      case '&':
        rows.push(both());
        break;
      case '|':
        rows.push(steps.map((step) => someOf(solver, [a[step], b[step]])));
        break;
      case 'X':
        rows.push(a.slice(1).concat(start === undefined ? FALSE : a[start]));
        break;
      case 'U':
        rows.push(steps.map((step) => reaches(step, a, b, false)));
        break;
      case 'R': {
        const released = both();
        rows.push(steps.map((step) => reaches(step, b, released, start !== undefined)));
        break;
      }
      default:
        throw new Error(`the original encoding has no past operator ${node.operator}`);
    }
  }
  return rows[rows.length - 1][0];
}
