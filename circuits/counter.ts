import { not } from '../src/aig/literal.js';
import type { Circuit } from '../src/aiger/circuit.js';
import { NamedBuilder } from './named-builder.js';
import { clearedIf, exceeds, hasValue, incremented, widthFor } from './words.js';

/** Counts from 0 to `last` and wraps. In the buggy one, `pause` at `last` stops only the wrap. */
export function counter(last: number, isBuggy: boolean): Circuit {
  const builder = new NamedBuilder();
  const { aig } = builder;
  const [enable, clear, pause] = ['enable', 'clear', 'pause'].map((name) => builder.input(name));
  const count = builder.register('count', widthFor(last + 1));

  const runs = aig.and(enable, not(pause));
  const isLast = hasValue(aig, count, last);
  const steps = isBuggy ? aig.mux(isLast, enable, runs) : runs;
  const restarts = aig.or(clear, aig.and(runs, isLast));
  builder.update(count, clearedIf(aig, restarts, incremented(aig, count, steps)));

  builder.property('in_range', exceeds(aig, count, last));
  return builder.circuit(`A counter from 0 to ${last}${isBuggy ? ' that can overshoot' : ''}`);
}
