import { not } from '../src/aig/literal.js';
import type { Circuit } from '../src/aiger/circuit.js';
import { NamedBuilder } from './named-builder.js';
import { areEqual, choose, decremented, hasValue, incremented, widthFor } from './words.js';

/**
 * A ring buffer of `depth` words, a power of two, with a monitor that follows one word of its own
 * choice from push to pop. The buggy one takes a push when it is full.
 */
export function fifo(depth: number, width: number, isBuggy: boolean): Circuit {
  const builder = new NamedBuilder();
  const { aig } = builder;
  const [push, pop, follow] = ['push', 'pop', 'follow'].map((name) => builder.input(name));
  const data = builder.inputWord('data', width);
  const count = builder.register('count', widthFor(depth));
  const [head, tail] = ['head', 'tail'].map((name) => builder.register(name, widthFor(depth - 1)));
  const slots = Array.from({ length: depth }, (_, i) => builder.register(`slot${i}`, width));

  const writes = isBuggy ? push : aig.and(push, not(hasValue(aig, count, depth)));
  const reads = aig.and(pop, not(hasValue(aig, count, 0)));
  const countAfterRead = decremented(aig, count, reads);
  builder.update(count, incremented(aig, countAfterRead, writes));
  builder.update(head, incremented(aig, head, reads));
  builder.update(tail, incremented(aig, tail, writes));
  slots.forEach((slot, i) => {
    builder.update(slot, choose(aig, aig.and(writes, hasValue(aig, tail, i)), data, slot));
  });
  const oldest = slots.reduce((rest, slot, i) => choose(aig, hasValue(aig, head, i), slot, rest));

  const isFollowing = builder.latch('monitor.following');
  const expected = builder.register('monitor.word', width);
  const ahead = builder.register('monitor.ahead', count.length);
  const starts = aig.all([follow, writes, not(isFollowing)]);
  const arrives = aig.all([isFollowing, reads, hasValue(aig, ahead, 0)]);
  builder.setNext(isFollowing, aig.or(starts, aig.and(isFollowing, not(arrives))));
  builder.update(expected, choose(aig, starts, data, expected));
  const closer = decremented(aig, ahead, aig.and(isFollowing, reads));
  builder.update(ahead, choose(aig, starts, countAfterRead, closer));

  builder.property('data_intact', aig.and(arrives, not(areEqual(aig, oldest, expected))));
  return builder.circuit(`A FIFO of ${depth} words${isBuggy ? ' that can overwrite one' : ''}`);
}
