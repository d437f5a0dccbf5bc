import { describe, expect, it } from 'vitest';
import { Compactor } from '../../engines/itp/compact.js';
import { Interpolator } from '../../engines/itp/interpolant.js';
import { itp } from '../../engines/itp/itp.js';
import { gateCount, setOfClauses } from '../../engines/itp/state-set.js';
import { AigBuilder } from '../../src/aig/aig.js';
import { Random } from '../../src/aig/random.js';
import { encodeGates, stepRoots } from '../../src/system/gate-cnf.js';
import { SystemBuilder } from '../../src/system/system-builder.js';
import { expectRightOutcome } from '../support/check-outcome.js';
import { evaluate, shortestBug, stepsByState } from '../support/explicit-state.js';
import { forRandomSystems } from '../support/random-system.js';
import { runEngine, solvers } from '../support/run-engine.js';

describe('itp', () => {
  it.each(['none', 'full'])('agrees with explicit search, with evidence (%s)', (level) => {
    forRandomSystems(200, { maxLatches: 8 }, (system) => {
      const outcome = runEngine(itp, system, { level });
      expectRightOutcome(system, outcome);
      if (outcome.verdict === 'safe') expect(outcome.proof).toBeDefined();
      else expect(outcome.trace.inputs.length - 1).toBe(shortestBug(system));
    });
  });

  it('stops at the depth limit, with that bound', () => {
    forRandomSystems(400, {}, (system) => {
      const depth = shortestBug(system);
      if (!depth) return;
      const short = runEngine(itp, system, { maxDepth: depth - 1 });
      expect(short).toMatchObject({ verdict: 'unknown', bound: depth - 1 });
      expect(runEngine(itp, system, { maxDepth: depth }).verdict).toBe('unsafe');
    });
  });
});

const range = (length: number) => Array.from({ length }, (_, i) => i);
const contains = ({ aig, latchCount, lit }, state: number) =>
  evaluate({ aig, inputCount: 0, latchCount }, state, 0)(lit);

describe('an interpolant', () => {
  it('follows from A and contradicts B', () => {
    // Variables 1 to 3 are shared, 4 and 5 are B's, and 6 and 7 are A's.
    const random = new Random(1);
    const clausesOver = (variables) =>
      range(13).map(() => range(3).map(() => 2 * variables[random.below(5)] + random.below(2)));
    let refuted = 0;
    for (let round = 0; round < 300; round++) {
      const [a, b] = [clausesOver([1, 2, 3, 6, 7]), clausesOver([1, 2, 3, 4, 5])];
      const solver = solvers.proofSolver();
      for (const clause of [...b, ...a]) solver.addClause(clause);
      if (!solver.solve()) {
        refuted++;
        const aig = new AigBuilder();
        const shared = Int32Array.of(-1, aig.addLeaf(), aig.addLeaf(), aig.addLeaf(), -1, -1);
        const partition = { clausesOfB: b.length, shared };
        const lit = new Interpolator(aig, partition).interpolate(solver.proof());
        const wrong = range(128).filter((bits) =>
          (contains({ aig, latchCount: 3, lit }, bits) ? b : a).every((clause) =>
            clause.some((l) => ((bits >> ((l >> 1) - 1)) ^ l) & 1),
          ),
        );
        expect(wrong).toEqual([]);
      }
      solver.dispose();
    }
    expect(refuted).toBeGreaterThan(30);
  });

  function compact(system, set, states = setOfClauses(system.latchCount, [])) {
    const cnf = encodeGates(system.aig, stepRoots(system));
    const compactor = new Compactor(system, cnf, { solvers, checkpoint: () => {}, seed: 0 });
    const result = compactor.compact(set, states);
    compactor.dispose();
    return result;
  }

  it('shrinks to a set between the successors and itself', () => {
    let shrunk = 0;
    forRandomSystems(100, { maxLatches: 7 }, (system, seed) => {
      const { latchCount } = system;
      if (latchCount < 5) return;
      const random = new Random(seed);
      const steps = stepsByState(system).flat();
      const successors = new Set(steps.filter((step) => step.state & 1).map((step) => step.next));
      const outside = range(2 ** latchCount).filter((s) => !successors.has(s) && random.below(4));
      const excluding = (state) => range(latchCount).map((i) => 2 * i + 2 + ((state >> i) & 1));
      const set = setOfClauses(latchCount, outside.map(excluding));
      const result = compact(system, set, setOfClauses(latchCount, [[2]]));
      expect([...successors].filter((state) => !contains(result, state))).toEqual([]);
      expect(outside.filter((state) => contains(result, state))).toEqual([]);
      if (2 * gateCount(result) < gateCount(set)) shrunk++;
    });
    expect(shrunk).toBeGreaterThan(30);
  });

  it('is swept where clauses would be too many', () => {
    const parity = (aig, lits) => lits.reduce((a, b) => aig.xor(a, b));
    const builder = new SystemBuilder();
    const inputs = range(8).map(() => builder.addInput());
    for (const next of [...inputs, parity(builder.aig, inputs)]) {
      builder.setNext(builder.addLatch(), next);
    }
    const aig = new AigBuilder();
    const latches = range(9).map(() => aig.addLeaf());
    const lit = aig.and(parity(aig, latches) ^ 1, parity(aig, latches.toReversed()) ^ 1);
    const set = { aig, latchCount: 9, lit };
    const result = compact(builder.build(), set);
    expect(gateCount(result)).toBe(24);
    expect(range(512).filter((s) => contains(result, s) !== contains(set, s))).toEqual([]);
  });
});
