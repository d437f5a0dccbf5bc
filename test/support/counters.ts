import { circuitOf } from '../../src/aiger/circuit.js';
import { formatAiger } from '../../src/aiger/write.js';
import { SystemBuilder } from '../../src/system/system-builder.js';

export const bytesOf = (system) => formatAiger(circuitOf(system), 'binary');

/** A count that no engine reaches, and so cannot rule out either. */
export const FAR = 2 ** 40 - 1;

/**
 * A 40-bit counter with an enable input, and a property for each value: it is never reached. The
 * value 'never' stands for a property that holds.
 */
export function counterReaching(...values: (number | 'never')[]) {
  const builder = new SystemBuilder();
  const { aig } = builder;
  const enable = builder.addInput();
  const bits = Array.from({ length: 40 }, () => builder.addLatch());
  bits.reduce((carry, bit) => {
    builder.setNext(bit, aig.xor(bit, carry));
    return aig.and(carry, bit);
  }, enable);
  const [token, other] = [builder.addLatch(1), builder.addLatch(0)];
  builder.setNext(token, aig.mux(enable, other, token));
  builder.setNext(other, aig.mux(enable, token, other));
  builder.bad = values.map((value) =>
    value === 'never'
      ? aig.and(token, other)
      : aig.all(bits.map((bit, i) => bit ^ (Math.floor(value / 2 ** i) % 2) ^ 1)),
  );
  return bytesOf(builder.build());
}
