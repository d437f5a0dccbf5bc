import { expect } from 'vitest';
import { AigBuilder } from '../../src/aig/aig.js';
import { ConeCopier } from '../../src/aig/cone.js';
import { inputLits, latchLit, latchLits } from '../../src/aig/netlist.js';
import { Solvers } from '../../src/sat/solvers.js';
import { Stepper } from '../../src/system/trace.js';
import { shortestBug } from './explicit-state.js';

export function expectValidTrace(system, trace, property = 0) {
  expect(trace.initial.length).toBe(system.latchCount);
  expect(trace.inputs.length).toBeGreaterThan(0);
  const stepper = new Stepper(system, trace.initial);
  const holds = (lit) => stepper.value(lit);
  trace.inputs.forEach((inputs, step) => {
    stepper.evaluate(inputs);
    const isReset =
      step > 0 || system.reset.every((lit, i) => holds(lit) === holds(latchLit(system, i)));
    if (!isReset || inputs.length !== system.inputCount || !system.constraints.every(holds)) {
      expect.fail(`step ${step} of the trace is not a step of the system`);
    }
    stepper.advance();
  });
  expect(holds(system.bad[property]), 'the last step is bad').toBe(true);
}

const solvers = new Solvers();

/** Checks that the invariant holds initially, is inductive and excludes every bad literal. */
export function expectValidProof(system, proof) {
  const aig = new AigBuilder();
  const leaves = [...inputLits(system), ...latchLits(system)];
  const addStep = () => {
    const [model, claim] = [new ConeCopier(system.aig, aig), new ConeCopier(proof.aig, aig)];
    for (const lit of leaves) claim.bind(lit, model.copy(lit));
    const latches = [
      ...latchLits(system).map((lit, i) =>
        [lit, system.next[i], system.reset[i]].map((l) => model.copy(l)),
      ),
      ...proof.history.map(({ lit, next, reset }) => [lit, next, reset].map((l) => claim.copy(l))),
    ];
    const legal = aig.all(system.constraints.map((lit) => model.copy(lit)));
    const bad = aig.any(system.bad.map((lit) => model.copy(lit)));
    return { latches, legal, bad, invariant: claim.copy(proof.invariant) };
  };
  const [now, later] = [addStep(), addStep()];
  const initial = aig.all(now.latches.map(([lit, , reset]) => aig.same(lit, reset)));
  const linked = aig.all(now.latches.map(([, next], i) => aig.same(next, later.latches[i][0])));

  const solver = solvers.kernel();
  for (let v = 1; v < aig.size; v++) {
    const [a, b] = [aig.left[v], aig.right[v]];
    if (a >= 0)
      for (const clause of [
        [2 * v + 1, a],
        [2 * v + 1, b],
        [2 * v, a ^ 1, b ^ 1],
      ])
        solver.addClause(clause);
  }
  const violations = {
    base: solver.solve([now.legal, initial, now.invariant ^ 1]),
    safety: solver.solve([now.legal, now.invariant, now.bad]),
    step: solver.solve([now.legal, now.invariant, linked, later.legal, later.invariant ^ 1]),
  };
  solver.dispose();
  expect(violations).toEqual({ base: false, safety: false, step: false });
}

/** Compares with explicit-state search, and checks whatever evidence there is. */
export function expectRightOutcome(system, outcome) {
  expect(outcome.verdict).toBe(shortestBug(system) === undefined ? 'safe' : 'unsafe');
  if (outcome.verdict === 'unsafe') expectValidTrace(system, outcome.trace);
  else if (outcome.proof) expectValidProof(system, outcome.proof);
}
