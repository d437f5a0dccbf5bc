import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { randomProblem } from '../../scripts/benchmarks/pqe-problems.js';
import { Random } from '../../src/aig/random.js';
import { Clause } from '../../src/pqe/ds/clause.js';
import { createDs } from '../../src/pqe/ds/ds.js';
import { TargetGroup } from '../../src/pqe/ds/target-group.js';
import { PqeFormula } from '../../src/pqe/formula.js';
import { type PqeProblem, solvePqe } from '../../src/pqe/pqe.js';
import { createPqe } from '../../src/pqe/solvers.js';
import { Solvers } from '../../src/sat/solvers.js';
import { dimacs, faultOf, pqeCases, pqeContract } from '../support/pqe-oracle.js';

const solvers = new Solvers();

function solve(problem: PqeProblem, reuse = true) {
  const statistics: Record<string, number> = {};
  const solution = solvePqe(createDs(new PqeFormula(), { solvers, reuse, statistics }), problem);
  return { solution, statistics };
}

/** Random clauses of two and three literals, of which one, a few or all are taken out. */
function plainProblems(variables: number, clauses: number) {
  const lit = fc.integer({ min: 2, max: 2 * variables + 1 });
  const clause = fc.oneof(fc.tuple(lit, lit), fc.tuple(lit, lit, lit), fc.tuple(lit, lit, lit));
  const parts = fc.tuple(
    fc.array(clause, { minLength: clauses >> 1, maxLength: clauses, size: 'max' }),
    fc.constantFrom(1, 1, 3, clauses),
    fc.integer({ min: 1, max: variables >> 1 }),
  );
  return fc.noBias(parts).map(([all, taken, free]) => ({
    take: all.slice(0, taken),
    keep: all.slice(taken),
    free: Array.from({ length: free }, (_, i) => i + 1),
  }));
}

describe.each([true, false])('ds with reuse %s', (reuse) => {
  const contract = pqeContract((formula, context) => createDs(formula, { ...context, reuse }));
  it.each(Object.entries(contract))('%s', (_, property) => {
    fc.assert(fc.property(pqeCases(), property), { seed: 2, numRuns: 120 });
  });

  it('agrees with enumeration on problems that need every rule', () => {
    const totals: Record<string, number> = {};
    const property = fc.property(plainProblems(10, 26), (problem) => {
      const { solution, statistics } = solve(problem, reuse);
      expect(faultOf(new PqeFormula(), problem, solution)).toBeUndefined();
      for (const name in statistics) totals[name] = (totals[name] ?? 0) + statistics[name];
    });
    fc.assert(property, { seed: 3, numRuns: 600 });
    // Cycles are rare in problems this small, and have tests of their own.
    delete totals.pqeCyclesRefused;
    for (const name in totals) {
      expect(totals[name] > 0, name).toBe(reuse || name !== 'pqeReusedSequents');
    }
  });

  it('agrees with eg-plus on problems too large to enumerate', () => {
    const implies = (premises: readonly number[][], clauses: number[][]) => {
      const solver = solvers.kernel();
      for (const clause of premises) solver.addClause(clause);
      const holds = clauses.every((clause) => !solver.solve(clause.map((lit) => lit ^ 1)));
      solver.dispose();
      return holds;
    };
    const property = fc.property(plainProblems(32, 76), (problem) => {
      const { solution } = solve(problem, reuse);
      const other = createPqe('eg-plus', new PqeFormula(), { solvers });
      expect(implies([...problem.take, ...problem.keep], solution)).toBe(true);
      expect(implies([...solution, ...problem.keep], solvePqe(other, problem))).toBe(true);
      other.dispose();
    });
    fc.assert(property, { seed: 4, numRuns: 80 });
  });

  it('solves Example 1 of the reuse paper', () => {
    const keep = dimacs([1, 3], [1, -4], [2, 4], [2, -4]);
    const { solution } = solve({ take: dimacs([-3, 4]), keep, free: [1, 2] }, reuse);
    expect(solution).toEqual(dimacs([1]));
  });

  it('makes the resolution partners of a unit target temporary targets', () => {
    const keep = dimacs([-2, 3, 4], [-2, -3, -4], [-1]);
    const problem = { take: dimacs([1, 2]), keep, free: [1] };
    const { solution, statistics } = solve(problem, reuse);
    expect(solution).toEqual([]);
    expect(statistics.pqeTemporaryTargets).toBe(2);
  });

  it('proves the clause of Example 5 redundant, though it is not so in one branch', () => {
    const problem = { take: dimacs([1, 2]), keep: dimacs([1, -2], [-1, 2]), free: [] };
    expect(solve(problem, reuse).solution).toEqual([]);
  });

  // Variable 4 is y and 5 is z. With x = 0 throughout, each clause implies the others.
  const three = dimacs([1, 4, 5], [2, 4, 5], [3, 4, 5]);
  const zeros = dimacs([-1], [-2], [-3], [-5]);

  it.each([2, 3])('does not let a cycle of %i clauses of G excuse each other', (length) => {
    const problem = { take: three.slice(0, length), keep: zeros, free: [4] };
    expect(solve(problem, reuse).solution).toEqual(dimacs([4]));
  });

  it.each([2, 3])('does not let a cycle of %i temporary targets excuse each other', (length) => {
    // Variable 6 switches the clauses on, and each of 5 and 7 needs y, but not by propagation.
    const guarded = [1, 2, 3].slice(0, length).map((x) => [-6, x, 5, 7]);
    const needY = [5, 7].flatMap((z) => [8, -8].map((other) => [-z, 4, other]));
    const keep = dimacs(...guarded, ...needY, [-1], [-2], [-3]);
    const { solution, statistics } = solve({ take: dimacs([6]), keep, free: [4] }, reuse);
    expect(solution).toEqual(dimacs([4]));
    expect(statistics.pqeCyclesRefused).toBeGreaterThan(0);
  });

  it('follows a chain of 20,000 temporary targets', () => {
    const keep = Array.from({ length: 20_000 }, (_, i) => dimacs([-(i + 2), i + 3])[0]);
    keep.push(...dimacs([-20_002, 1]));
    expect(solve({ take: dimacs([2]), keep, free: [1] }, reuse).solution).toEqual(dimacs([1]));
  });
});

describe('ds', () => {
  it('refuses to close a cycle of three, in which no two clauses lean on each other', () => {
    const [c0, c1, c2, c3] = [0, 1, 2, 3].map((rank) => new Clause([], rank));
    const group = new TargetGroup(0, 0);
    for (const clause of [c0, c1, c2, c3]) group.add(clause);
    group.advance();
    group.noteProof([c1]);
    group.advance();
    group.noteProof([c2]);
    group.advance();
    expect([c0, c1, c3].map((clause) => group.wouldCloseCycle(clause))).toEqual([
      true,
      true,
      false,
    ]);
    group.advance();
    expect([c0, c1, c2].some((clause) => group.wouldCloseCycle(clause))).toBe(false);
  });

  it('branches less with reuse', () => {
    const random = new Random(1);
    const problems = Array.from({ length: 20 }, () => {
      const [formula, problem] = randomProblem(60, random);
      return { ...problem, keep: formula.clauses };
    });
    const branches = (reuse: boolean) =>
      problems.reduce((sum, problem) => sum + solve(problem, reuse).statistics.pqeBranches, 0);
    expect(branches(true)).toBeLessThan(0.8 * branches(false));
  });

  it('pauses when its effort is spent, and gives a clause before it has them all', () => {
    const keep = Array.from({ length: 200 }, (_, i) => dimacs([-201, i + 1])[0]);
    const problem = { take: dimacs([201]), keep, free: keep.map((_, i) => i + 1) };
    const stream = createDs(new PqeFormula(), { solvers }).takeOut(problem);
    expect(stream.advance(0)).toBe('paused');
    expect(stream.advance(2)).toHaveLength(1);
    expect(solve(problem).solution).toHaveLength(200);
  });
});
