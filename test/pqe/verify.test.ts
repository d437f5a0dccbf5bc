import fc from 'fast-check';
import { expect, it } from 'vitest';
import { solvePqe } from '../../src/pqe/pqe.js';
import { formulaWithGates } from '../../src/pqe/recover-gates.js';
import { createPqe } from '../../src/pqe/solvers.js';
import { verifyPqe } from '../../src/pqe/verify.js';
import { enumerate, faultOf, formulaOf, pqeCases, satisfies } from '../support/pqe-oracle.js';
import { solvers } from '../support/run-engine.js';

const DAMAGES = {
  none: (solution) => solution,
  dropClause: (solution, n) => solution.toSpliced(n % solution.length, 1),
  dropLiteral: (solution, n) =>
    solution.map((c, i) => (i === n % solution.length ? c.slice(1) : c)),
  addLiteral: (solution, n) => solution.map((clause) => [...clause, 2 + (n % 8)]),
  addClause: (solution, n) => [...solution, [2 + (n % 8), 2 + (n % 7)]],
};

it.each(['repair', 'paper'])('agrees with enumeration, and shows why not (%s)', (plugging) => {
  const seen = new Set();
  const property = fc.property(pqeCases(9), fc.nat(), (example, n) => {
    const formula = formulaOf(example);
    const [problem] = example.problems;
    const pqe = createPqe('eg', formula, { solvers });
    const right = solvePqe(pqe, problem);
    pqe.dispose();
    const rest = formula.remainingClauses(problem);
    for (const damage of Object.values(DAMAGES)) {
      const solution = damage(right, n);
      const fault = verifyPqe(formula, problem, solution, { solvers }, plugging);
      expect(fault?.kind).toBe(faultOf(formula, problem, solution));
      seen.add(fault?.kind);
      if (!fault || fault.kind === 'not-free') continue;
      const point = fault.point.reduce((bits, lit) => bits | ((~lit & 1) << (lit >> 1)), 0);
      expect(satisfies(point, rest)).toBe(true);
      if (fault.kind === 'not-implied') {
        expect(satisfies(point, problem.take)).toBe(true);
        expect(satisfies(point, [solution[fault.clause]])).toBe(false);
      } else {
        expect(satisfies(point, solution)).toBe(true);
        expect(satisfies(point, [problem.take[fault.clause]])).toBe(false);
        expect(satisfies(point, [fault.missing])).toBe(false);
        const { whole } = enumerate(formula, problem);
        expect([...whole].every((model) => satisfies(model, [fault.missing]))).toBe(true);
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
  expect(seen.size).toBe(4);
});

it('recovers gates from clauses without changing their meaning', () => {
  let recovered = 0;
  const property = fc.property(pqeCases(9), (example) => {
    const formula = formulaOf(example);
    const problem = { ...example.problems[0], keep: [] };
    const again = formulaWithGates(formula.remainingClauses(problem).reverse());
    recovered += again.gates.length;
    const solution = solvePqe(createPqe('eg-plus', again, { solvers }), problem);
    expect(faultOf(formula, problem, solution)).toBeUndefined();
    expect(enumerate(again, problem)).toEqual(enumerate(formula, problem));
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
  expect(recovered).toBeGreaterThan(50);
});

it('recovers a wide AND, but not one that lacks a clause', () => {
  const inputs = [2, 4, 6, 8, 10, 12, 14];
  const clauses = [[16, ...inputs.map((lit) => lit ^ 1)], ...inputs.map((lit) => [17, lit])];
  expect(formulaWithGates(clauses).gates).toEqual([8]);
  expect(formulaWithGates(clauses.with(1, clauses[2])).gates).toEqual([]);
});
