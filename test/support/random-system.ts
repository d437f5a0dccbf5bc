import fc from 'fast-check';
import { Random } from '../../src/aig/random.js';
import { SystemBuilder } from '../../src/system/system-builder.js';

export interface Shape {
  maxLatches?: number;
  maxInputs?: number;
  bad?: number;
  justice?: number;
  resetFunctions?: boolean;
}

/** A small circuit with constraints, every kind of reset, counters and twin latches. */
export function randomSystem(seed: number, shape: Shape = {}) {
  const { maxLatches = 6, maxInputs = 2, bad = 1, justice = 0, resetFunctions = true } = shape;
  const random = new Random(seed);
  const builder = new SystemBuilder();
  const { aig, latches } = builder;
  const signals = Array.from({ length: random.below(maxInputs + 1) }, () => builder.addInput());
  const from = (lits) =>
    (lits.length && random.below(50) ? lits[random.below(lits.length)] : 0) ^ random.below(2);
  const pick = () => from(signals);

  for (let i = Math.max(random.below(maxLatches + 1), random.below(maxLatches + 1)); i > 0; i--) {
    const kind = random.below(12);
    const computed = resetFunctions && kind === 0;
    const reset = computed
      ? aig.and(pick(), pick())
      : kind === 1
        ? 'uninitialised'
        : Number(kind < 4);
    signals.push(builder.addLatch(reset));
  }
  for (let i = random.below(3 * maxLatches); i > 0; i--) {
    const kind = random.below(5);
    const [a, b] = [pick(), pick()];
    signals.push(kind === 0 ? aig.xor(a, b) : kind === 1 ? aig.mux(pick(), a, b) : aig.and(a, b));
  }
  let carry = random.below(2) ? 1 : pick();
  const counts = random.below(3) === 0;
  latches.forEach((latch, i) => {
    if (counts && random.below(5)) {
      builder.setNext(latch, aig.xor(latch, carry));
      carry = aig.and(carry, latch);
    } else if (i > 0 && random.below(6) === 0)
      builder.setNext(latch, builder.next[i - 1] ^ random.below(2));
    else builder.setNext(latch, random.below(3) ? pick() : aig.and(pick(), pick()));
  });

  const rare = () =>
    aig.all(
      Array.from({ length: 1 + random.below(4) }, () => (random.below(4) ? from(latches) : pick())),
    );
  while (random.below(3) === 0) builder.constraints.push(aig.or(pick(), pick()));
  builder.bad = Array.from({ length: bad }, rare);
  builder.justice = Array.from({ length: justice }, () =>
    Array.from({ length: random.below(3) }, pick),
  );
  while (justice > 0 && random.below(3) === 0) builder.fairness.push(pick());
  return builder.build();
}

/** Runs `check` on `runs` random systems, the same ones every time. */
export function forRandomSystems(
  runs: number,
  shape: Shape,
  check: (system, seed: number) => void,
) {
  const seeds = fc.noBias(fc.noShrink(fc.integer()));
  const property = fc.property(seeds, (seed) => void check(randomSystem(seed, shape), seed));
  fc.assert(property, { seed: 1, numRuns: runs });
}
