import fc from 'fast-check';
import { expect, it } from 'vitest';
import { bmc } from '../../engines/bmc/bmc.js';
import { liftOutcome, optionsFor } from '../../engines/engine.js';
import { Exchange } from '../../engines/exchange.js';
import { ic3 } from '../../engines/ic3/ic3.js';
import { kind } from '../../engines/kind/kind.js';
import { LemmaLog } from '../../engines/lemma-log.js';
import { Random } from '../../src/aig/random.js';
import { readAiger } from '../../src/aiger/read.js';
import { simplify, wayBack } from '../../src/simplify/simplify.js';
import { withBad } from '../../src/system/transition-system.js';
import { expectRightOutcome } from '../support/check-outcome.js';
import { shortestBug } from '../support/explicit-state.js';
import { forRandomSystems } from '../support/random-system.js';
import { solvers } from '../support/run-engine.js';

function runSharing(engine, system, shared, level, maxDepth = Infinity, report = () => {}) {
  const context = { solvers, checkpoint: () => {}, seed: 0 };
  const simplification = simplify(system, level, context);
  const exchange = Exchange.of(new LemmaLog(shared), simplification);
  const statistics = {};
  const options = optionsFor(engine);
  const own = { ...context, maxDepth, options, statistics, exchange, report };
  const outcome = engine.run(simplification.system, own);
  return { ...liftOutcome(wayBack(simplification), outcome), statistics };
}

it('gives a reader the lemmas of others whole and in order, even when the ring wraps', () => {
  const lemma = fc.array(fc.nat(1000), { maxLength: 5 });
  fc.assert(
    fc.property(fc.array(fc.tuple(lemma, fc.nat(20)), { size: 'large' }), (rounds) => {
      const shared = new SharedArrayBuffer(4 * 70);
      const [writer, reader] = [new LemmaLog(shared), new LemmaLog(shared)];
      let lastRead = -1;
      let unreadWords = 0;
      rounds.forEach(([cube, dice], level) => {
        writer.append(cube, level);
        unreadWords += cube.length + 3;
        if (dice > 3) return;
        for (let got = reader.next(Infinity); got; got = reader.next(Infinity)) {
          expect(got.level).toBeGreaterThan(lastRead);
          expect(got.cube).toEqual(rounds[(lastRead = got.level)][0]);
        }
        if (unreadWords <= 56) expect(lastRead).toBe(level);
        unreadWords = 0;
      });
      expect(writer.next(Infinity)).toBeUndefined();
    }),
    { seed: 1, numRuns: 200 },
  );
});

it('lets an IC3 on another simplification take over the work that is done', () => {
  const circuit = readAiger('circuits/fifo-safe.aag');
  const system = withBad(circuit, circuit.bad.slice(0, 1));
  const shared = new SharedArrayBuffer(2 ** 20);
  runSharing(ic3, system, shared, 'quick');
  const alone = runSharing(ic3, system, new SharedArrayBuffer(2 ** 20), 'full');
  const helped = runSharing(ic3, system, shared, 'full');
  expect(helped.verdict).toBe('safe');
  expect(helped.statistics.imported).toBeGreaterThan(0);
  expect(helped.statistics.lemmas).toBeLessThan(alone.statistics.lemmas / 2);
});

it('keeps IC3 right whatever lemmas it is offered', () => {
  let imported = 0;
  forRandomSystems(400, { maxLatches: 7 }, (system, seed) => {
    const shared = new SharedArrayBuffer(2 ** 14);
    const [liar, random] = [new LemmaLog(shared), new Random(seed)];
    for (let i = 0; i < 60 && system.latchCount > 0; i++) {
      const cube = Array.from({ length: random.below(4) }, () =>
        random.below(2 * system.latchCount),
      );
      liar.append(cube, 1 + (i >> 4));
    }
    const outcome = runSharing(ic3, system, shared, ['none', 'quick', 'full'][random.below(3)]);
    expectRightOutcome(system, outcome);
    imported += outcome.statistics.imported ?? 0;
  });
  expect(imported).toBeGreaterThan(20);
});

it.each([
  ['bmc', bmc],
  ['kind', kind],
])('lets %s pass over cleared steps, and still find the shortest bug', (_, engine) => {
  forRandomSystems(300, {}, (system, seed) => {
    const depth = shortestBug(system);
    if (depth === undefined) return;
    const shared = new SharedArrayBuffer(64);
    new LemmaLog(shared).raiseClearedBound(depth - 1 - (Math.abs(seed) % 2));
    const outcome = runSharing(engine, system, shared, 'quick');
    expectRightOutcome(system, outcome);
    expect(outcome.trace.inputs.length).toBe(depth + 1);
  });
});

it('keeps the lemmas of a member that lags from the one that leads', () => {
  const circuit = readAiger('circuits/fifo-safe.aag');
  const system = withBad(circuit, circuit.bad.slice(0, 1));
  const importedIfOfferedAt = (frame) => {
    const shared = new SharedArrayBuffer(2 ** 20);
    const log = new LemmaLog(shared);
    const offer = ({ bound }) => {
      for (let i = 0; bound === frame && i < system.latchCount; i++) log.append([2 * i], 1);
    };
    return runSharing(ic3, system, shared, 'quick', Infinity, offer).statistics.imported;
  };
  expect(importedIfOfferedAt(1)).toBeGreaterThan(0);
  expect(importedIfOfferedAt(3)).toBeUndefined();
});
