/** Random circuits, put together from the kinds of block that designs have. */
import { FALSE, type Lit, not, TRUE } from '../../src/aig/literal.js';
import type { Random } from '../../src/aig/random.js';
import { SystemBuilder } from '../../src/system/system-builder.js';
import type { TransitionSystem } from '../../src/system/transition-system.js';

export const oneOf = <T>(random: Random, items: readonly T[]): T =>
  items[random.below(items.length)];

const times = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, index) => make(index));

class Generator {
  private readonly builder: SystemBuilder = new SystemBuilder();
  private readonly signals: Lit[] = [];
  /** Signals that a block keeps false, or makes true only after many steps. */
  private readonly alarms: Lit[] = [];
  /** One reset in about this many is uninitialised or a function. */
  private readonly oddResets: number;

  constructor(private readonly random: Random) {
    this.oddResets = oneOf(random, [6, 20, 1000]);
  }

  build(leastLatches: number): TransitionSystem {
    const { builder, random, signals } = this;
    for (let i = 1 + random.below(5); i > 0; i--) signals.push(builder.addInput());
    const blocks = [this.counter, this.ring, this.shifter, this.twins, this.tangle];
    while (builder.latches.length < leastLatches) oneOf(random, blocks).call(this);
    while (random.below(5) < 2) builder.constraints.push(this.constraint());
    builder.bad = times(3, () => this.alarm());
    const recurring = (): Lit => (random.below(3) ? this.gate() : this.alarm());
    builder.justice = [times(random.below(4), recurring)];
    while (random.below(4) === 0) builder.fairness.push(recurring());
    return builder.build();
  }

  /** Recent signals are likelier, which makes long cones. */
  private signal(): Lit {
    const { random, signals } = this;
    const reach = random.below(2) ? signals.length : Math.min(signals.length, 8);
    return signals[signals.length - 1 - random.below(reach)] ^ random.below(2);
  }

  private gate(): Lit {
    const { aig } = this.builder;
    const [a, b] = [this.signal(), this.signal()];
    const kind = this.random.below(6);
    if (kind === 0) return aig.xor(a, b);
    if (kind === 1) return aig.mux(this.signal(), a, b);
    return kind === 2 ? a : aig.and(a, b) ^ this.random.below(2);
  }

  private enable(): Lit {
    return oneOf(this.random, [TRUE, oneOf(this.random, this.builder.inputs), this.gate()]);
  }

  private latch(reset: Lit = FALSE): Lit {
    const kind = this.random.below(2 * this.oddResets);
    return this.builder.addLatch(kind === 0 ? 'uninitialised' : kind === 1 ? this.gate() : reset);
  }

  private equals(bits: readonly Lit[], value: number): Lit {
    return this.builder.aig.all(bits.map((bit, i) => bit ^ (~(value >> i) & 1)));
  }

  private counter(): void {
    const { builder, random } = this;
    const { aig } = builder;
    const bits = times(2 + random.below(3), () => this.latch());
    const wraps = this.equals(bits, random.below(1 << bits.length));
    const clear = random.below(3) ? wraps : aig.or(wraps, this.gate());
    let carry = this.enable();
    for (const bit of bits) {
      builder.setNext(bit, aig.and(not(clear), aig.xor(bit, carry)));
      carry = aig.and(carry, bit);
    }
    this.signals.push(...bits, wraps);
    this.alarms.push(this.equals(bits, random.below(1 << bits.length)));
  }

  /** Passes one token round. */
  private ring(): void {
    const { builder, random } = this;
    const cells = times(3 + random.below(4), (i) => this.latch(Number(i === 0)));
    const moves = this.enable();
    cells.forEach((cell, i) => {
      builder.setNext(cell, builder.aig.mux(moves, cells[(i + 1) % cells.length], cell));
    });
    this.signals.push(...cells);
    this.alarms.push(builder.aig.and(cells[0], oneOf(random, cells.slice(1))));
  }

  private shifter(): void {
    const { builder, random } = this;
    const cells = times(2 + random.below(5), () => this.latch(Number(random.below(4) === 0)));
    const moves = this.enable();
    const source = random.below(3) ? this.gate() : this.alarm();
    const feedback = random.below(3) ? FALSE : oneOf(random, cells);
    cells.forEach((cell, i) => {
      const incoming = i > 0 ? cells[i - 1] : builder.aig.xor(source, feedback);
      builder.setNext(cell, builder.aig.mux(moves, incoming, cell));
    });
    this.signals.push(...cells);
    this.alarms.push(this.equals(cells, random.word()));
  }

  /** One machine twice, the second with inverted latches and other gates for the same functions. */
  private twins(): void {
    const { builder, random } = this;
    const { aig } = builder;
    const resets = times(1 + random.below(4), () => random.below(2));
    const first = resets.map((reset) => this.latch(reset));
    const second = resets.map((reset) => this.latch(not(reset)));
    const glitch = random.below(4) ? FALSE : this.alarm();
    first.forEach((latch, i) => {
      const [select, data] = [this.signal(), this.gate()];
      const [j, k] = times(2, () => random.below(first.length));
      builder.setNext(latch, aig.mux(select, aig.xor(first[j], data), first[k]));
      const sum = aig.xor(second[j], data);
      const inverse = aig.and(aig.implies(select, sum), aig.or(select, second[k]));
      builder.setNext(second[i], i === 0 ? aig.xor(inverse, glitch) : inverse);
    });
    this.signals.push(...first, ...second);
    this.alarms.push(aig.any(first.map((latch, i) => aig.same(latch, second[i]))));
  }

  private tangle(): void {
    const { builder, random } = this;
    const latches = times(2 + random.below(5), () => this.latch(Number(random.below(4) === 0)));
    this.signals.push(...latches);
    for (let i = random.below(8); i > 0; i--) this.signals.push(this.gate());
    for (const latch of latches) {
      const isSticky = random.below(5) === 0;
      builder.setNext(latch, isSticky ? builder.aig.or(latch, this.alarm()) : this.gate());
    }
    this.alarms.push(this.equals(latches, random.word()));
  }

  private alarm(): Lit {
    const { random, alarms } = this;
    const { aig } = this.builder;
    const term = (): Lit =>
      aig.all([
        ...times(alarms.length > 0 ? 1 + random.below(2) : 0, () => oneOf(random, alarms)),
        ...times(random.below(3), () => this.signal()),
      ]);
    return aig.any(times(1 + random.below(2), term));
  }

  private constraint(): Lit {
    const { random, builder } = this;
    const kind = random.below(3);
    if (kind === 0) return not(this.alarm());
    return builder.aig.or(this.gate(), kind === 1 ? oneOf(random, builder.inputs) : this.signal());
  }
}

/** It has three safety properties and one justice property. */
export function generateSystem(random: Random, leastLatches: number): TransitionSystem {
  return new Generator(random).build(leastLatches);
}
