import { expect, it } from 'vitest';
import { bmc } from '../../engines/bmc/bmc.js';
import { Random } from '../../src/aig/random.js';
import { Solvers } from '../../src/sat/solvers.js';
import { SystemBuilder } from '../../src/system/system-builder.js';
import { expectValidTrace } from '../support/check-outcome.js';
import { shortestBug } from '../support/explicit-state.js';
import { forRandomSystems } from '../support/random-system.js';
import { runEngine } from '../support/run-engine.js';

it.each(['none', 'quick', 'full'])('finds a shortest bug or reaches the bound (%s)', (level) => {
  forRandomSystems(500, {}, (system, seed) => {
    const maxDepth = Math.abs(seed) % 40;
    const depth = shortestBug(system) ?? Infinity;
    const outcome = runEngine(bmc, system, {
      level,
      maxDepth,
      options: { stride: String(seed & 7) },
    });
    if (depth > maxDepth)
      return expect(outcome).toMatchObject({ verdict: 'unknown', bound: maxDepth });
    expectValidTrace(system, outcome.trace);
    expect(outcome.trace.inputs.length).toBe(depth + 1);
  });
});

/** Words are appended to a memory of zeros. It is bad to read a word of ones from `first` or beyond. */
function appendOnlyMemory(first) {
  const builder = new SystemBuilder();
  const { aig } = builder;
  const inputs = (length) => Array.from({ length }, () => builder.addInput());
  const [[push], data, address] = [inputs(1), inputs(16), inputs(6)];
  const pointer = address.map(() => builder.addLatch());
  pointer.reduce((carry, bit) => {
    builder.setNext(bit, aig.xor(bit, carry));
    return aig.and(bit, carry);
  }, push);
  const is = (bits, value) => aig.all(bits.map((bit, i) => bit ^ ((~value >> i) & 1)));
  let read = data.map(() => 0);
  for (let place = first; place < 64; place++) {
    const word = data.map(() => builder.addLatch());
    const writes = aig.and(push, is(pointer, place));
    word.forEach((bit, i) => builder.setNext(bit, aig.mux(writes, data[i], bit)));
    read = read.map((bit, i) => aig.mux(is(address, place), word[i], bit));
  }
  builder.bad = [aig.all(read)];
  return builder.build();
}

it('sweeping folds away the words that cannot have been written yet', () => {
  const system = appendOnlyMemory(40);
  const [off, on] = ['off', 'on'].map((sweep) => {
    const solvers = new Solvers();
    const { trace } = runEngine(bmc, system, { solvers, options: { sweep } });
    expectValidTrace(system, trace);
    expect(trace.inputs.length).toBe(42);
    return solvers.statistics().propagations;
  });
  expect(on).toBeLessThan(off / 10);
});

/** A counter that inputs advance, and a register that takes random functions when it has some value. */
function guardedRegister(seed) {
  const random = new Random(seed);
  const builder = new SystemBuilder();
  const { aig } = builder;
  const inputs = [0, 1, 2].map(() => builder.addInput());
  const counter = [0, 1, 2].map(() => builder.addLatch());
  const register = [0, 1, 2, 3, 4].map(() => builder.addLatch(random.below(2)));
  const pick = (lits) => lits[random.below(lits.length)] ^ random.below(2);
  const anyValue = (bits) => aig.all(bits.map((bit) => bit ^ random.below(2)));
  counter.reduce((carry, bit) => {
    builder.setNext(bit, aig.xor(bit, carry));
    return aig.and(bit, carry);
  }, pick(inputs));
  const guard = aig.and(anyValue(counter), pick(inputs));
  for (const bit of register)
    builder.setNext(bit, aig.mux(guard, aig.xor(pick(inputs), pick(register)), bit));
  if (seed % 2) builder.constraints = [aig.or(pick(inputs), pick(counter.concat(register)))];
  builder.bad = [anyValue(register)];
  return builder.build();
}

it('sweeping loses no bug, under constraints and in wide windows too', () => {
  let [swept, bugs] = [0, 0];
  for (let seed = 0; seed < 400; seed++) {
    const system = guardedRegister(seed);
    const depth = shortestBug(system) ?? Infinity;
    const options = { stride: String(seed % 5) };
    const { trace, statistics } = runEngine(bmc, system, { maxDepth: 20, options, seed });
    expect(trace?.inputs.length).toBe(depth <= 20 ? depth + 1 : undefined);
    if (trace) expectValidTrace(system, trace);
    swept += statistics.swept ?? 0;
    bugs += Number(Boolean(trace && statistics.swept));
  }
  expect(swept).toBeGreaterThan(100);
  expect(bugs).toBeGreaterThan(20);
});
