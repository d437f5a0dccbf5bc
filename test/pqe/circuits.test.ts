import { expect, it } from 'vitest';
import { latchLits } from '../../src/aig/netlist.js';
import { solveCircuit } from '../../src/pqe/circuit-sat.js';
import { generateProperties } from '../../src/pqe/generate-properties.js';
import { createPqe, PQE_SOLVER_NAMES } from '../../src/pqe/solvers.js';
import { evaluate, stepsByState } from '../support/explicit-state.js';
import { forRandomSystems } from '../support/random-system.js';
import { solvers } from '../support/run-engine.js';

it.each(PQE_SOLVER_NAMES)('decides circuits by both methods with %s', (name) => {
  const create = (formula) => createPqe(name, formula, { solvers });
  const answers = new Set();
  forRandomSystems(80, { maxLatches: 5 }, (system) => {
    const circuit = { ...system, inputCount: system.inputCount + system.latchCount, latchCount: 0 };
    const [output] = circuit.bad;
    const rows = Array.from({ length: 2 ** circuit.inputCount }, (_, i) => evaluate(circuit, 0, i));
    const isOne = (value) => value(output) && circuit.constraints.every(value);
    const satisfiable = rows.some(isOne);
    answers.add(satisfiable);
    expect(solveCircuit(circuit, output, 'first', create)).toEqual({ satisfiable });
    const second = solveCircuit(circuit, output, 'second', create);
    expect(second.satisfiable).toBe(satisfiable);
    if (satisfiable)
      expect(rows.filter((value) => second.inputs!.every(value)).every(isOne)).toBe(true);
  });
  expect(answers.size).toBe(2);
});

it('generates clauses that hold in the last step, and that rule out its near misses', () => {
  forRandomSystems(100, { maxLatches: 5 }, (system, seed) => {
    const steps = 1 + (seed & 3);
    const byState = stepsByState(system);
    let layer = byState.flat().filter((step) => step.isInitial);
    for (let i = 1; i < steps; i++) {
      layer = [...new Set(layer.map((step) => step.next))].flatMap((state) => byState[state]);
    }
    const reached = new Set(layer.map((step) => step.next));
    const latches = latchLits(system).map((_, i) => i);
    const settings = { steps, latches, problems: 99, clauses: 99, seed, solver: 'eg-plus' };
    const clauses = [...generateProperties(system, settings, { solvers })];
    const isAllowed = (state) => clauses.every((clause) => clause.some(evaluate(system, state, 0)));
    for (const state of reached) {
      expect(isAllowed(state)).toBe(true);
      for (const near of latches.map((i) => state ^ (1 << i))) {
        expect(isAllowed(near)).toBe(reached.has(near));
      }
    }
  });
});
