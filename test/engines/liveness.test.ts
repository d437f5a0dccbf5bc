import { describe, expect, it } from 'vitest';
import { bmc } from '../../engines/bmc/bmc.js';
import { optionsFor } from '../../engines/engine.js';
import { ic3 } from '../../engines/ic3/ic3.js';
import { itp } from '../../engines/itp/itp.js';
import { kind } from '../../engines/kind/kind.js';
import { closeLasso } from '../../engines/liveness/close-lasso.js';
import { certified } from '../../engines/liveness/goal.js';
import {
  findImpliedConstraints,
  withImpliedConstraints,
} from '../../engines/liveness/implied-constraints.js';
import { LinearEncoding } from '../../engines/liveness/linear-encoding.js';
import { livenessEngine } from '../../engines/liveness/liveness.js';
import { Loop } from '../../engines/liveness/loop.js';
import { originalEncoding } from '../../engines/liveness/original-encoding.js';
import { livenessPortfolio, livenessSetting } from '../../engines/liveness/settings.js';
import { findStabilisation } from '../../engines/liveness/stabilisation.js';
import { findOrbit, withOrbit } from '../../engines/liveness/ternary-orbit.js';
import { sim } from '../../engines/sim/sim.js';
import { parseAiger } from '../../src/aiger/read.js';
import { checkCertificate } from '../../src/evidence/check-certificate.js';
import { replay } from '../../src/evidence/replay.js';
import { checkCounterexample } from '../../src/ltl/counterexample.js';
import { negatedNormalForm } from '../../src/ltl/normal-form.js';
import { parseFormula } from '../../src/ltl/parse.js';
import { SystemBuilder } from '../../src/system/system-builder.js';
import { stepsByState } from '../support/explicit-state.js';
import {
  ALL_OPERATORS,
  formulaFails,
  FUTURE,
  justiceFails,
  randomFormula,
  shortestLasso,
} from '../support/ltl-oracle.js';
import { forRandomSystems } from '../support/random-system.js';
import { solvers } from '../support/run-engine.js';

const ENGINES = { bmc, ic3, itp, kind, sim };
const SIMPLIFIED_SEARCH = { engine: 'bmc', options: { shortest: 'off' } };
const PROVERS = [
  { engine: 'ic3', method: 'l2s', simplify: 'full' },
  { engine: 'itp', method: 'l2s', simplify: 'none' },
  { engine: 'ic3', method: 'k-liveness', simplify: 'quick' },
  { engine: 'ic3', method: 'rlive', simplify: 'none' },
];
const pass = { solvers, seed: 0, checkpoint: () => {} };

/** Runs a method, and checks its evidence. */
function decide(system, goal, choices, maxDepth = Infinity) {
  const setting = livenessSetting(goal, choices);
  const prover = choices.certifies ? ic3 : undefined;
  const engine = livenessEngine(goal, setting, { safety: ENGINES[setting.engine], prover });
  let bound = -1;
  const outcome = engine.run(system, {
    solvers,
    maxDepth,
    seed: 0,
    options: optionsFor(engine, setting.options),
    statistics: {},
    checkpoint: () => {},
    report: (progress) => (bound = progress.bound ?? bound),
  });
  if (outcome.verdict === 'safe' && prover) {
    const { model, certificate } = certified(system, goal, outcome.proof);
    expect(checkCertificate(model, certificate, () => solvers.kernel())).toEqual({ valid: true });
  }
  if (outcome.verdict !== 'unsafe') return { verdict: outcome.verdict, bound };
  const check = goal.formula
    ? checkCounterexample(system, goal.formula, outcome.trace)
    : replay(system, outcome.trace, `j${goal.justice}`);
  expect(check).toMatchObject({ valid: true });
  return {
    verdict: 'unsafe',
    bound,
    steps: outcome.trace.inputs.length,
    loopStart: check.loopStart,
  };
}

function decideText(aag: string, text: string, choices, maxDepth = Infinity) {
  const circuit = parseAiger(aag);
  return decide(circuit, { formula: parseFormula(text, circuit) }, choices, maxDepth);
}

/** A free-running counter, and a justice property that reads only its lowest bit. */
function counter(bits: number) {
  const builder = new SystemBuilder();
  for (let i = 0, carry = 1; i < bits; i++) {
    const latch = builder.addLatch();
    builder.setNext(latch, builder.aig.xor(latch, carry));
    carry = builder.aig.and(carry, latch);
  }
  builder.justice = [[builder.latches[0]]];
  return builder.build();
}

describe('justice', () => {
  const goal = { justice: 1 };

  it('bmc finds a shortest lasso, and none where there is none', () => {
    forRandomSystems(200, { maxLatches: 5, justice: 2 }, (system) => {
      const steps = justiceFails(system, 1) ? shortestLasso(system, 1) : undefined;
      const expected = steps ? { steps, bound: steps - 2 } : { verdict: 'unknown', bound: 12 };
      expect(decide(system, goal, { engine: 'bmc' }, steps ? 200 : 12)).toMatchObject(expected);
    });
  });

  it.each([...PROVERS, { engine: 'kind' }])('%j agrees with explicit search', (choices) => {
    forRandomSystems(100, { maxLatches: 4, justice: 2 }, (system, seed) => {
      const fails = justiceFails(system, 1);
      const { verdict, bound } = decide(system, goal, { ...choices, certifies: seed % 4 !== 0 });
      expect(verdict).toBe(fails ? 'unsafe' : 'safe');
      if (fails) expect(bound + 1).toBeLessThan(shortestLasso(system, 1));
    });
  });

  it('the walk finds the lassos that explicit search does', () => {
    forRandomSystems(100, { maxLatches: 5, justice: 2 }, (system) => {
      const fails = justiceFails(system, 1);
      const { verdict } = decide(system, goal, { engine: 'sim' }, fails ? Infinity : 6);
      expect(verdict).toBe(fails ? 'unsafe' : 'unknown');
    });
  });

  it.each([SIMPLIFIED_SEARCH, ...PROVERS])('%j closes the loop outside the cone', (choices) => {
    expect(decide(counter(4), { justice: 0 }, choices).steps).toBe(16);
    expect(decide(counter(4), { justice: 0 }, choices, 14).verdict).toBe('unknown');
  });

  it('repeats a loop no more often than it must', () => {
    // Two latches of a shift register fill with ones while a third toggles.
    const system = parseAiger('aag 3 0 3 0 0\n2 1\n4 2\n6 7\n');
    const trace = { initial: new Uint8Array(3), inputs: [new Uint8Array(0)] };
    expect(closeLasso(system, trace, 0, 4, () => {})?.inputs.length).toBe(4);
    expect(closeLasso(system, trace, 0, 3, () => {})).toBeUndefined();
  });

  it('finds that a latch which rules out justice for good stays off', () => {
    // l0 is set by the input and stays set; justice wants it off. l1 toggles.
    const system = parseAiger('aag 4 1 2 0 1 0 0 1\n2\n4 9\n6 7\n1\n5\n8 5 3\n');
    expect(findStabilisation(system, pass)).toEqual([
      { clauses: [[4]], unfair: { side: 'inside', justice: 0 } },
    ]);
    expect(findImpliedConstraints(system, pass).implied).toEqual([8]);
  });

  it('implied constraints and orbits keep every witness', () => {
    const changed = [0, 0];
    forRandomSystems(500, { maxLatches: 5, bad: 0, justice: 1 }, (random) => {
      const system = {
        ...random,
        justice: [random.justice[0].concat(random.fairness)],
        fairness: [],
      };
      const shortest = (s) => justiceFails(s) && shortestLasso(s);
      [
        withImpliedConstraints(system, findImpliedConstraints(system, pass)),
        withOrbit(
          system,
          findOrbit(system, () => {}),
        ),
      ].forEach(({ system: other }, i) => {
        if (other.constraints.length === system.constraints.length) return;
        changed[i]++;
        expect(shortest(other)).toBe(shortest(system));
      });
    });
    expect(Math.min(...changed)).toBeGreaterThan(50);
  });

  it.each([SIMPLIFIED_SEARCH, PROVERS[0]])('%j looks again if a loop does not close', (choices) => {
    // The counter is outside the cone, and stands still only while the input is set.
    const builder = new SystemBuilder();
    for (let i = 0, carry = builder.addInput() ^ 1; i < 8; i++) {
      const latch = builder.addLatch();
      builder.setNext(latch, builder.aig.xor(latch, carry));
      carry = builder.aig.and(carry, latch);
    }
    builder.justice = [[]];
    expect(decide(builder.build(), { justice: 0 }, choices, 20).verdict).toBe('unsafe');
  });
});

describe('LTL', () => {
  const shape = { maxLatches: 3, justice: 1 };

  it('both encodings agree with explicit search, and with each other on the length', () => {
    forRandomSystems(200, shape, (system, seed) => {
      const formula = randomFormula(system, seed, FUTURE);
      const fails = formulaFails(system, formula);
      const [linear, original] = ['linear', 'original'].map((encoding) =>
        decide(system, { formula }, { engine: 'bmc', encoding }, fails ? 40 : 6),
      );
      expect(linear.verdict).toBe(fails ? 'unsafe' : 'unknown');
      expect([original.verdict, original.steps]).toEqual([linear.verdict, linear.steps]);
    });
  });

  it('the linear encoding misses no shorter counterexample, with past operators too', () => {
    forRandomSystems(400, { ...shape, maxInputs: 1 }, (system, seed) => {
      const formula = randomFormula(system, seed, ALL_OPERATORS, 5);
      const fails = formulaFails(system, formula);
      const { verdict, steps = 0 } = decide(system, { formula }, { engine: 'bmc' }, fails ? 40 : 8);
      expect(verdict).toBe(fails ? 'unsafe' : 'unknown');
      const byState = stepsByState(system);
      const bits = (mask, length) => Uint8Array.from({ length }, (_, i) => (mask >> i) & 1);
      let paths = byState.flat().flatMap((step) => (step.isInitial ? [[step]] : []));
      for (let length = 1; length < Math.min(steps, 6); length++) {
        for (const path of paths) {
          const initial = bits(path[0].state, system.latchCount);
          const inputs = path.map((step) => bits(step.inputs, system.inputCount));
          expect(checkCounterexample(system, formula, { initial, inputs }).valid).toBe(false);
        }
        paths = paths.flatMap((path) => byState[path.at(-1)!.next].map((step) => [...path, step]));
      }
    });
  });

  it.each([SIMPLIFIED_SEARCH, ...PROVERS])('%j agrees with explicit search', (choices) => {
    forRandomSystems(100, shape, (system, seed) => {
      const formula = randomFormula(system, seed, ALL_OPERATORS);
      const fails = formulaFails(system, formula);
      const searches = choices.engine === 'bmc';
      const { verdict } = decide(
        system,
        { formula },
        { ...choices, certifies: true },
        searches && !fails ? 8 : Infinity,
      );
      expect(verdict).toBe(fails ? 'unsafe' : searches ? 'unknown' : 'safe');
    });
  });

  it.each(['linear', 'original'])(
    'Figure 14.2: the %s encoding takes the least fixpoint',
    (encoding) => {
      const stuckAtZero = 'aag 1 0 1 0 0\n2 2\nl0 p\n';
      const choices = { engine: 'bmc', encoding };
      expect(decideText(stuckAtZero, '!F p', choices, 5)).toEqual({ verdict: 'unknown', bound: 5 });
      expect(decideText(stuckAtZero, 'F p', choices)).toMatchObject({ steps: 1, loopStart: 0 });
    },
  );

  it.each([{ engine: 'bmc' }, ...PROVERS])(
    '%j refutes by a prefix where no loop is near',
    (choices) => {
      const formula = {
        nodes: [
          { operator: 'atom', lit: 5 },
          { operator: 'G', left: 0, right: 0 },
        ],
      };
      const found = decide(counter(40), { formula }, choices);
      expect(found).toMatchObject({ steps: 3, loopStart: undefined });
    },
  );

  it.each([{ engine: 'bmc' }, ...PROVERS])(
    '%j takes no prefix that starts no fair path',
    (choices) => {
      // The input sets the latch for good. That ends the path in one circuit, and is unfair in the other.
      const deadEnd = 'aag 3 1 1 0 1 0 1\n2\n4 7\n5\n6 5 3\n';
      const unfair = 'aag 3 1 1 0 1 0 0 0 1\n2\n4 7\n5\n6 5 3\n';
      for (const aag of [deadEnd, unfair]) {
        const { verdict } = decideText(aag, 'G !i0', choices, 10);
        expect(verdict).toBe(choices.engine === 'bmc' ? 'unknown' : 'safe');
      }
    },
  );
});

describe('the size of an encoding', () => {
  const circuit = parseAiger('aag 2 1 1 0 0\n2\n4 2\n');
  const nested = (depth: number) => `${'i0 U X G ('.repeat(depth)}l0${')'.repeat(depth)}`;

  /** The literals in the clauses for all bounds up to this one. */
  function sizeOf(encode, text: string, bound: number): number {
    let [variables, size] = [0, 0];
    const solver = { newLiteral: () => 2 * ++variables, addClause: (c) => (size += c.length) };
    const loop = new Loop(solver, solver.newLiteral, [4]);
    const parts = [loop, encode(loop, negatedNormalForm(parseFormula(text, circuit)))];
    for (let step = 0; step <= bound; step++) {
      parts.forEach((part) => part.addStep(step));
      parts.forEach((part) => part.requireAt(step, solver.newLiteral()));
    }
    return size;
  }
  const linear = (loop, formula) => new LinearEncoding(loop, formula);
  const original = (loop, formula) => originalEncoding(loop, formula, () => {});
  const growth = (sizeAt) => (sizeAt(24) - sizeAt(16)) / (sizeAt(16) - sizeAt(8));

  it('is linear in the bound and in the formula for the linear one', () => {
    expect(growth((bound) => sizeOf(linear, nested(3), bound))).toBe(1);
    expect(growth((bound) => sizeOf(linear, 'G (i0 -> Y (l0 S F i0))', bound))).toBe(1);
    expect(growth((depth) => sizeOf(linear, nested(depth), 10))).toBe(1);
  });

  it('is not for the original one', () => {
    expect(growth((bound) => sizeOf(original, nested(1), bound))).toBeGreaterThan(3);
  });
});

describe('settings', () => {
  const goal = { formula: parseFormula('G O i0', parseAiger('aag 1 1 0 0 0\n2\n')) };

  it('refuse what a method cannot do', () => {
    const original = { encoding: 'original' };
    expect(() => livenessSetting(goal, { engine: 'bmc', ...original })).toThrow(/past operator/);
    expect(() => livenessPortfolio(goal, 1, original)).toThrow(/past operator/);
    expect(() => livenessSetting(goal, { engine: 'itp', ...original })).toThrow(/engine bmc/);
    expect(() => livenessSetting(goal, { engine: 'itp', method: 'lasso' })).toThrow(/l2s/);
  });

  it('give even one job a way to refute and a way to prove', () => {
    const methods = livenessPortfolio(goal, 1).map((entry) => entry.method);
    expect(new Set(methods)).toEqual(new Set(['lasso', 'l2s', 'k-liveness', 'rlive', 'walk']));
  });
});
