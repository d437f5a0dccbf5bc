import { expect, it } from 'vitest';
import { AigBuilder } from '../../src/aig/aig.js';
import { inputLits, latchLits } from '../../src/aig/netlist.js';
import { Random } from '../../src/aig/random.js';
import { encodeCompactly } from '../../src/simplify/eliminate-variables.js';
import { clausesOf, encodedLit, encodeGates, stepRoots } from '../../src/system/gate-cnf.js';
import { SystemBuilder } from '../../src/system/system-builder.js';
import { Unroller } from '../../src/system/unroller.js';
import { evaluate, maskOf } from '../support/explicit-state.js';
import { forRandomSystems } from '../support/random-system.js';
import { solvers } from '../support/run-engine.js';

const encoders = {
  plain: (system) => encodeGates(system.aig, stepRoots(system)),
  compact: (system) => encodeCompactly(system, () => {}),
};

/** Under random values of the leaves, one value of each gate is forced, and the roots' are right. */
function expectSameFunctions(system, cnf, seed) {
  const random = new Random(seed);
  for (let round = 0; round < 10; round++) {
    const expected = evaluate(system, random.word(), random.word());
    const values = Array.from({ length: cnf.firstGate }, (_, v) => expected(2 * v));
    const isFalse = (lit) => values[lit >> 1] === Boolean(lit & 1);
    for (let v = cnf.firstGate; v < cnf.size; v++) {
      const forcing = [...clausesOf(cnf, v, v + 1)].filter((clause) =>
        clause.slice(1).every(isFalse),
      );
      const forced = [...new Set(forcing.map((clause) => clause[0]))];
      if (forced.length !== 1 || forced[0] >> 1 !== v)
        expect.fail(`gate ${v} is forced to ${forced}`);
      values.push(forced[0] === 2 * v);
    }
    const roots = stepRoots(system);
    expect(roots.map((lit) => !isFalse(encodedLit(cnf, lit)))).toEqual(roots.map(expected));
  }
}

it.each(Object.keys(encoders))('the %s clauses force each gate to its one right value', (name) => {
  forRandomSystems(300, { maxLatches: 12, maxInputs: 4, bad: 2 }, (system, seed) =>
    expectSameFunctions(system, encoders[name](system), seed),
  );
});

it('keeps the function of a tree over more leaves than one definition may have', () => {
  for (let seed = 0; seed < 100; seed++) {
    const random = new Random(seed);
    const builder = new SystemBuilder();
    const { aig } = builder;
    const inputs = Array.from({ length: 30 }, () => builder.addInput());
    const trees = inputs.concat(inputs.map(() => builder.addLatch()));
    const take = () => trees.splice(random.below(trees.length), 1)[0] ^ random.below(2);
    while (trees.length > 2) {
      trees.push(random.below(3) ? aig.mux(take(), take(), take()) : aig.and(take(), take()));
    }
    builder.bad = trees;
    const system = builder.build();
    expectSameFunctions(system, encoders.compact(system), seed);
  }
});

it('gives equal gates one variable, however many readers a signal has', () => {
  const random = new Random(1);
  const aig = new AigBuilder();
  for (let i = 0; i < 40; i++) aig.addLeaf();
  const gates = new Map();
  for (let i = 0; i < 20_000; i++) {
    const below = random.below(2) ? 41 : aig.size;
    const [a, b] = [0, 1].map(() => 2 + random.below(2 * below - 2));
    if (a >> 1 === b >> 1) continue;
    const key = `${Math.min(a, b)} ${Math.max(a, b)}`;
    if (!gates.has(key)) gates.set(key, 2 * aig.size);
    if (aig.and(a, b) !== gates.get(key)) expect.fail(`${key} has the wrong gate`);
  }
  expect(aig.size).toBe(41 + gates.size);
});

it.each(['initial', 'anywhere'])('an unrolling from %s follows the circuit', (start) => {
  forRandomSystems(200, { resetFunctions: false }, (system, seed) => {
    const random = new Random(seed);
    const solver = solvers.kernel();
    const unroller = new Unroller(system, solver, start, encoders.compact(system));
    const isFixed = (lit) => start === 'initial' && lit <= 1;
    let state = maskOf(system.reset.map((lit) => (isFixed(lit) ? lit : random.below(2))));
    for (let step = 0; step < 6; step++) {
      const value = evaluate(system, state, random.word());
      const holding = (lit) => unroller.at(step, value(lit) ? lit : lit ^ 1);
      const given = [...inputLits(system), ...(step === 0 ? latchLits(system) : [])];
      for (const lit of given) solver.addClause([holding(lit)]);
      const violations = stepRoots(system).map((lit) => holding(lit) ^ 1);
      expect([solver.solve(), solver.solve([], violations)]).toEqual([true, false]);
      state = maskOf(Array.from(system.next, value));
    }
    solver.dispose();
  });
});

it('gives a parity tree four clauses an XOR, and handles a deep one', () => {
  const builder = new SystemBuilder();
  let parity = builder.addInput();
  for (let i = 0; i < 15_000; i++) parity = builder.aig.xor(parity, builder.addInput());
  builder.bad = [parity];
  const system = builder.build();
  expect([...clausesOf(encoders.plain(system))].length).toBe(60_000);
  let clauses = 0;
  let lit = 0;
  const sink = { newLiteral: () => (lit += 2), addClause: () => clauses++ };
  new Unroller(system, sink, 'initial', encoders.compact(system)).at(0, system.bad[0]);
  expect(clauses).toBeLessThanOrEqual(60_000);
});
