import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Lits } from '../../src/aig/literal.js';
import { circuitOf } from '../../src/aiger/circuit.js';
import { parseAiger } from '../../src/aiger/read.js';
import { inputFrom } from '../../src/io/read.js';
import { proveByCdcl } from '../../src/pqe/boundary/cdcl-proof.js';
import { faultInRefutation } from '../../src/pqe/boundary/check.js';
import { Derivation, type Refutation } from '../../src/pqe/boundary/derivation.js';
import { Eliminator } from '../../src/pqe/boundary/eliminator.js';
import { findBoundaryPoints } from '../../src/pqe/boundary/find.js';
import { proveByBoundaryPoints } from '../../src/pqe/boundary/gen-proof.js';
import { selfMiter } from '../../src/pqe/boundary/miter.js';
import { judgeResolutions } from '../../src/pqe/boundary/smr.js';
import { formatTrace, parseTrace } from '../../src/pqe/boundary/trace-format.js';
import { replayTrace } from '../../src/pqe/boundary/trace-replay.js';
import { Solvers } from '../../src/sat/solvers.js';
import { dimacs, isTrueAt, satisfies } from '../support/pqe-oracle.js';
import { forRandomSystems } from '../support/random-system.js';

const solvers = new Solvers({ checked: true });
const VARIABLES = [1, 2, 3, 4, 5, 6, 7];
const POINTS = Array.from({ length: 128 }, (_, i) => 2 * i);

function forFormulas(numRuns: number, check: (formula: number[][]) => void) {
  const lit = fc.integer({ min: 2, max: 15 });
  const clause = fc.oneof(
    { weight: 200, arbitrary: fc.array(lit, { minLength: 2, maxLength: 4 }) },
    { weight: 1, arbitrary: fc.array(lit, { maxLength: 1 }) },
  );
  const formulas = fc.noBias(fc.array(clause, { minLength: 5, maxLength: 60, size: 'max' }));
  fc.assert(fc.property(formulas, check), { seed: 1, numRuns });
}

/** Definition 7.6, read literally. */
function isBoundary(formula: readonly Lits[], point: number, variable: number) {
  const falsified = formula.filter((clause) => !satisfies(point, [clause]));
  const lit = 2 * variable + Number(isTrueAt(point, 2 * variable));
  return falsified.length > 0 && falsified.every((clause) => clause.includes(lit));
}

/** Definition 7.12, over all earlier clauses or over the cut of those that are still needed. */
function mandatoryByEnumeration({ derivation }: Refutation, cut: boolean) {
  const ids = Array.from({ length: derivation.size }, (_, id) => id);
  const resolvents = ids.slice(derivation.inputCount);
  return resolvents.filter((id) => {
    const needed = new Set(ids.slice(id).flatMap((later) => derivation.parents(later)));
    const before = ids
      .filter((earlier) => earlier < id && (!cut || needed.has(earlier)))
      .map((earlier) => derivation.literals(earlier));
    const after = [...before, derivation.literals(id)];
    const pivot = derivation.pivot(id);
    return POINTS.some((p) => isBoundary(before, p, pivot) && !isBoundary(after, p, pivot));
  });
}

function mandatory(refutation: Refutation, settings = {}) {
  const judgements = [...judgeResolutions(refutation, solvers, settings)];
  return judgements.flatMap((j) => (j.isMandatory ? [j.resolvent] : [])).sort((a, b) => a - b);
}

const replay = (formula: readonly Lits[], text: string) =>
  replayTrace(formula, parseTrace(inputFrom(text, 'p.trace'), 99));

describe('boundary points', () => {
  it('are found as in Example 7.1', () => {
    const formula = dimacs([2], [-2, 3], [-1, -3], [1, -3], [-2, -3]);
    const found = [...findBoundaryPoints(formula, [1, 2, 3], solvers)];
    expect(found.map(({ lit }) => lit >> 1)).toEqual([2, 3]);
    expect(found.every(({ isRemovable }) => isRemovable)).toBe(true);
  });

  it('are found for just the variables that have one', () => {
    forFormulas(100, (formula) => {
      const found = [...findBoundaryPoints(formula, VARIABLES, solvers)];
      const expected = VARIABLES.filter((v) => POINTS.some((p) => isBoundary(formula, p, v)));
      expect(found.map(({ lit }) => lit >> 1)).toEqual(expected);
      for (const { lit, point, falsified, isRemovable } of found) {
        const bits = VARIABLES.reduce((sum, v) => sum | (Number(point.has(2 * v)) << v), 0);
        expect(isBoundary(formula, bits, lit >> 1) && !isTrueAt(bits, lit)).toBe(true);
        expect(falsified).toEqual(
          [...formula.keys()].filter((i) => !satisfies(bits, [formula[i]])),
        );
        expect(isRemovable).toBe(!satisfies(bits ^ (1 << (lit >> 1)), formula));
      }
    });
  });

  it('once eliminated, let the variable be quantified by dropping its clauses', () => {
    forFormulas(100, (formula) => {
      const eliminator = new Eliminator(formula, solvers);
      const models = () => {
        const clauses = [...eliminator.current].map((id) => eliminator.derivation.literals(id));
        return POINTS.filter((p) => satisfies(p, clauses));
      };
      eliminator.eliminatePoints(1);
      expect(models()).toEqual(POINTS.filter((p) => satisfies(p, formula)));
      eliminator.removeClausesOf(1);
      expect(models()).toEqual(
        POINTS.filter((p) => satisfies(p, formula) || satisfies(p ^ 2, formula)),
      );
    });
  });
});

describe.each([
  ['gen_proof', proveByBoundaryPoints],
  ['the CDCL solver', proveByCdcl],
])('%s', (_, prove) => {
  it('gives a model, or a proof that survives writing and whose SMR is as defined', () => {
    let [models, optional] = [0, 0];
    forFormulas(100, (formula) => {
      const decision = prove(formula, solvers);
      if ('model' in decision) {
        expect(formula.every((c) => c.some((lit) => decision.model.has(lit)))).toBe(true);
        expect([...decision.model].some((lit) => decision.model.has(lit ^ 1))).toBe(false);
        models++;
        return;
      }
      const { refutation } = decision;
      const { resolutionCount, inputCount } = refutation.derivation;
      expect(faultInRefutation(formula, refutation)).toBeUndefined();
      const replayed = replay(formula, [...formatTrace(refutation)].join(''));
      expect(replayed).toHaveProperty('refutation.derivation.resolutionCount', resolutionCount);

      const [plain, cut] = [false, true].map((cut) => mandatoryByEnumeration(refutation, cut));
      expect(mandatory(refutation)).toEqual(plain);
      expect(mandatory(refutation, { cut: true })).toEqual(cut);
      expect(mandatory(refutation, { every: 3 })).toEqual(
        plain.filter((id) => (id - inputCount) % 3 === 0),
      );
      if (prove === proveByBoundaryPoints) expect(cut).toHaveLength(resolutionCount);
      optional += resolutionCount - plain.length;
    });
    expect(Math.min(models, 100 - models, optional)).toBeGreaterThan(15);
  });
});

describe('the miter of two copies', () => {
  it('has a proof of at most 8 resolutions a gate and 4 an output', () => {
    forRandomSystems(100, {}, (system) => {
      const miter = selfMiter(circuitOf(system));
      if (!miter) return;
      const { clauses, refutation } = miter;
      expect(faultInRefutation(clauses, refutation)).toBeUndefined();
      const outputs = clauses.at(-1)!.length;
      const gateCount = (clauses.length - 4 * outputs - 1) / 6;
      expect(refutation.derivation.resolutionCount).toBeLessThanOrEqual(
        8 * gateCount + 4 * outputs,
      );
      expect(proveByCdcl(clauses.slice(0, -1), solvers)).toHaveProperty('model');
    });
  });

  it('of the circuit in Figure 7.1 needs every resolution', () => {
    const { refutation } = selfMiter(parseAiger('aag 5 3 0 1 2\n2\n4\n6\n10\n8 3 5\n10 9 6\n'))!;
    expect(refutation.derivation.resolutionCount).toBe(14);
    expect(mandatory(refutation)).toHaveLength(14);
  });

  it('of a chain of 40 gates needs every resolution, whichever solver serves the pivot', () => {
    const inputs = Array.from({ length: 41 }, (_, i) => `${2 * i + 2}\n`).join('');
    const gates = Array.from(
      { length: 40 },
      (_, i) => `${84 + 2 * i} ${83 + 2 * i} ${2 * i + 2}\n`,
    );
    const { refutation } = selfMiter(
      parseAiger(`aag 81 41 0 1 40\n${inputs}162\n${gates.join('')}`),
    )!;
    expect(mandatory(refutation)).toHaveLength(refutation.derivation.resolutionCount);
  });
});

describe('the proof checker', () => {
  const formula = dimacs([1, 2], [-1, 2], [1, -2], [-1, -2]);
  const inputs = '1 1 2 0 0\n2 2 -1 0 0\n3 1 -2 0 0\n4 -1 -2 0 0\n';

  it.each([
    ['chains', `${inputs}5 2 0 1 2 0\n6 0 5 3 4 0\n`],
    ['entries and antecedents in any order', `9 0 3 4 7 0\n7 2 0 2 1 0\n${inputs}`],
    ['stars, comments and wrapped lines', `c hello\r\n${inputs}5 * 1\r\n2 0 6 * 4 3 5 0`],
    ['LRAT', '5 2 0 1 2 0\n5 d 1 2 0\n6 0 5 3 4 0\n'],
  ])('accepts %s', (_, text) => {
    expect(replay(formula, text)).toHaveProperty('refutation.derivation.resolutionCount', 3);
  });

  it.each([
    ['5 2 0 1 3 0\n6 0 5 3 4 0', 'clause 5 does not follow from its antecedents'],
    ['5 2 0 0\n6 0 5 3 4 0', 'clause 5 is not in the formula'],
    ['5 2 0 6 0\n6 0 5 3 4 0', 'clause 5 rests on itself'],
    ['5 0 5 0', 'clause 5 rests on itself'],
    ['6 0 5 3 4 0', 'there is no clause 5'],
    ['5 2 0 1 2 0\n5 0 5 3 4 0', 'clause 5 is defined twice'],
    ['5 2 0 1 2 0', 'it does not derive the empty clause'],
    ['5 * 1 4 0', 'clause 5 does not follow from its antecedents'],
  ])('refuses %j', (text, fault) => {
    expect(replay(formula, text)).toEqual({ fault });
  });

  it.each([
    ['', /p.trace: it is empty/],
    ['5 2 0 1 2', /line 1: the file ends before the closing 0/],
    ['5 2 0 1 2 0\n6 100 0 5 0', /line 2: .*100.* is beyond the formula's 99 variables/],
    ['p cnf 2 4', /a formula, not a proof/],
    ['5 2 0 -1 2 0', /RAT steps/],
    ['a\x0a\x04\0\x02\x04\0', /binary/],
  ])('cannot read %j', (text, message) => {
    expect(() => replay(formula, text)).toThrow(message);
  });

  it('finds the faults of a proof in memory', () => {
    const faultOf = (first: number, second: number, pivot: number, against = formula) => {
      const derivation = new Derivation(formula);
      const empty = derivation.resolve(first, second, pivot);
      return faultInRefutation(against, { derivation, empty });
    };
    expect(faultOf(0, 2, 1)).toMatch(/no opposite literals of variable 1/);
    expect(faultOf(0, 1, 1)).toMatch(/does not end in the empty clause/);
    expect(faultOf(0, 1, 1, formula.toReversed())).toMatch(/clause 1 is not the formula's/);
  });
});
