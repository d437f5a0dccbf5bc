import fc from 'fast-check';
import { beforeAll, describe, expect, it } from 'vitest';
import { AigBuilder } from '../../src/aig/aig.js';
import { Random } from '../../src/aig/random.js';
import { simulate, wordOf } from '../../src/aig/simulate.js';
import { Interrupted } from '../../src/sat/solver.js';
import { Solvers } from '../../src/sat/solvers.js';

const reference = new Solvers();
beforeAll(() => reference.loadCadical());

const randomLits = (random, variables, length) =>
  Array.from({ length }, () =>
    random.below(60) ? 2 + random.below(2 * variables) : random.below(2),
  );

function pigeonholes(holes) {
  const lit = (pigeon, hole) => 2 * (1 + pigeon * holes + hole);
  const clauses = [];
  for (let p = 0; p <= holes; p++) {
    clauses.push(Array.from({ length: holes }, (_, h) => lit(p, h)));
    for (let q = 0; q < p; q++) {
      for (let h = 0; h < holes; h++) clauses.push([lit(p, h) ^ 1, lit(q, h) ^ 1]);
    }
  }
  return clauses;
}

/** Makes random calls on both solvers, and checks each answer, model and core. */
function compareCalls(random, solver, second, variables, clausesEachRound, afterModel = () => {}) {
  const clauses = [];
  for (let round = 0; round < 40; round++) {
    for (let i = random.below(clausesEachRound + 1); i > 0; i--) {
      const clause = randomLits(random, variables, random.below(40) ? 3 : 1 + random.below(5));
      clauses.push(clause);
      solver.addClause(clause);
      second.addClause(clause);
    }
    let assumptions = [];
    for (let query = 0; query < 3; query++) {
      assumptions = [...assumptions.slice(0, 3), ...randomLits(random, variables, random.below(4))];
      const temporary = random.below(2)
        ? randomLits(random, variables, random.below(4))
        : undefined;
      if (!random.below(8)) solver.solveWithin(random.below(3), assumptions, temporary);
      if (!random.below(8)) solver.preferLiteral(2 + random.below(2 * variables));
      const answer = solver.solve(assumptions, temporary);
      expect(answer).toBe(second.solve(assumptions, temporary));
      if (answer) {
        const all = [...clauses, ...assumptions.map((lit) => [lit]), temporary ?? [1]];
        expect(all.every((clause) => clause.some((lit) => solver.value(lit)))).toBe(true);
        afterModel(assumptions);
      } else {
        const core = assumptions.filter((lit) => solver.failed(lit));
        expect(second.solve(core, temporary)).toBe(false);
      }
    }
  }
  solver.dispose();
  second.dispose();
}

describe.each([true, false])('the kernel (checked: %s)', (checked) => {
  const solvers = new Solvers({ checked });

  it('agrees with CaDiCaL on random call sequences', () => {
    const property = fc.property(fc.integer(), fc.integer({ min: 3, max: 150 }), (seed, size) => {
      compareCalls(new Random(seed), solvers.kernel(), reference.cadical(), size, 1 + (size >> 2));
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  it('agrees with CaDiCaL when it searches cones only, and justifies its models', () => {
    const property = fc.property(fc.integer(), (seed) => {
      const random = new Random(seed);
      const [aig, library, second] = [new AigBuilder(), solvers.gateLibrary(), reference.cadical()];
      const leaves = 4 + random.below(20);
      for (let i = 0; i < leaves; i++) aig.addLeaf();
      const pick = () => 2 + random.below(2 * aig.size - 2);
      for (let i = 0; i < 60; i++) aig.mux(pick(), pick(), pick());
      for (let v = leaves + 1; v < aig.size; v++) {
        const [a, b] = [aig.left[v], aig.right[v]];
        library.defineAnd(v, a, b);
        [
          [2 * v + 1, a],
          [2 * v + 1, b],
          [2 * v, a ^ 1, b ^ 1],
        ].forEach((c) => second.addClause(c));
      }
      const solver = library.createSolver();
      compareCalls(random, solver, second, aig.size - 1, 1, (assumptions) => {
        const expectJustified = (roots) => {
          const words = Int32Array.from({ length: aig.size }, (_, v) => v && random.word());
          for (const lit of solver.justify(roots, 2)) words[lit >> 1] = (lit & 1) - 1;
          simulate(aig, words);
          expect(roots.every((lit) => wordOf(words, lit) === -1)).toBe(true);
        };
        expectJustified(assumptions);
        // A loose search may overlook a clause, but its refutations and justifications hold.
        for (const goal = [pick(), pick(), pick()]; goal.length > 0; goal.pop()) {
          const clause = [pick(), pick()];
          if (solver.solveLoosely(goal, clause)) expectJustified(goal);
          else
            expect(
              second.solve(
                goal.filter((lit) => solver.failed(lit)),
                clause,
              ),
            ).toBe(false);
        }
      });
      library.dispose();
    });
    fc.assert(property, { seed: 2, numRuns: 50 });
  });

  it('forgets all that a hard temporary clause implied', () => {
    const [first, ...others] = pigeonholes(7);
    for (const solver of [solvers.kernel(), solvers.gateLibrary().createSolver()]) {
      others.forEach((clause) => solver.addClause(clause));
      expect(solver.solveWithin(10, [], first)).toBeUndefined();
      expect(solver.solve([], first)).toBe(false);
      expect(solver.solve()).toBe(true);
    }
  });

  it('logs proofs that resolve to the negated core', () => {
    const check = (clauses, assumptions) => {
      const solver = solvers.proofSolver();
      clauses.forEach((clause) => solver.addClause(clause));
      if (solver.solve(assumptions)) return 0;
      const proof = solver.proof();
      const same = (set, lits) => set.size === lits.length && lits.every((lit) => set.has(lit));
      for (const node of proof.usedNodes()) {
        const added = proof.isAdded(node);
        const lits = new Set(
          added ? clauses[proof.ordinal(node)] : proof.literals(proof.start(node)),
        );
        lits.delete(0);
        for (let step = 0; step < proof.stepCount(node); step++) {
          for (const lit of proof.literals(proof.antecedent(node, step))) {
            if (lit >> 1 !== proof.pivot(node, step)) lits.add(lit);
            else if (!lits.delete(lit ^ 1)) throw new Error('the pivot does not clash');
          }
        }
        expect(same(lits, proof.literals(node))).toBe(true);
      }
      const core = assumptions.filter((lit) => solver.failed(lit));
      expect(same(new Set(core.map((lit) => lit ^ 1)), proof.literals(proof.conclusion))).toBe(
        true,
      );
      solver.dispose();
      return 1;
    };
    const random = new Random(3);
    let refuted = check(pigeonholes(7), []);
    for (let i = 0; i < 100; i++) {
      const clauses = Array.from({ length: 170 }, () => randomLits(random, 40, 3));
      refuted += check(clauses, [2, 5, 6].slice(random.below(4)));
    }
    expect(refuted).toBeGreaterThan(40);
  });
});

it.each(['kernel', 'cadical'])('%s passes an interruption on and stays usable', async (kind) => {
  let stops = true;
  const checkpoint = () => {
    if (stops) throw new Interrupted();
  };
  const solver = (await new Solvers({ checkpoint }).loadCadical())[kind]();
  pigeonholes(7).forEach((clause) => solver.addClause(clause));
  expect(() => solver.solve()).toThrow(Interrupted);
  stops = false;
  expect(solver.solve()).toBe(false);
});
