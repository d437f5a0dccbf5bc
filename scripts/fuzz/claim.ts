/** What a setting says of a case, and the checks of its evidence. */
import type { Circuit } from '../../src/aiger/circuit.js';
import { checkCertificate } from '../../src/evidence/check-certificate.js';
import { replay } from '../../src/evidence/replay.js';
import { checkCounterexample } from '../../src/ltl/counterexample.js';
import type { Formula } from '../../src/ltl/formula.js';
import { parseFormula } from '../../src/ltl/parse.js';
import { Solvers } from '../../src/sat/solvers.js';
import type { Trace } from '../../src/system/trace.js';
import type { TransitionSystem } from '../../src/system/transition-system.js';
import { type Case, circuitFor, type Setting } from './case.js';

/** Whatever evidence came with it has been checked. */
export interface Claim {
  readonly setting: Setting;
  /** `safe` has no proof, and `proved` has one. */
  readonly verdict: 'proved' | 'safe' | 'unsafe' | 'unknown';
  /** No bug in the steps 0 to this one. */
  readonly bound: number;
  /** The last step of the trace, or Infinity. */
  readonly depth: number;
  /** The passes and techniques that did something. */
  readonly uses: readonly string[];
}

export class Fault extends Error {
  constructor(
    readonly kind: string,
    detail: string,
  ) {
    super(detail);
  }
}

/** Techniques that few circuits call on, by the counter that shows them. */
const TECHNIQUES: Readonly<Record<string, string>> = {
  phases: 'phase abstraction',
  revealed: 'localisation',
  imported: 'imported lemmas',
  definitions: 'defined variables',
  swept: 'sweeping across steps',
};

export const techniquesIn = (statistics: Readonly<Record<string, number>>): string[] =>
  Object.entries(TECHNIQUES).flatMap(([counter, name]) => (statistics[counter] ? [name] : []));

export function formulaOf(example: Case): Formula | undefined {
  const { question } = example;
  return typeof question === 'object' ? parseFormula(question.ltl, circuitFor(example)) : undefined;
}

/** The step in which the trace refutes the case's formula, or else the property. */
export function checkedDepth(example: Case, id: string, trace: Trace, maxDepth: number): number {
  const formula = formulaOf(example);
  const check = formula
    ? checkCounterexample(example.system, formula, trace)
    : replay(example.system, trace, id);
  if (!check.valid) throw new Fault('invalid trace', check.reason);
  const depth = 'depth' in check ? check.depth : trace.inputs.length - 1;
  if (depth > maxDepth) throw new Fault('bug beyond the depth limit', `step ${depth}`);
  return depth;
}

const checkers: Solvers = new Solvers();

export function checkProof(model: TransitionSystem, certificate: Circuit): void {
  const check = checkCertificate(model, certificate, () => checkers.kernel());
  if (!check.valid) throw new Fault(`invalid certificate (${check.condition})`, check.reason);
}
