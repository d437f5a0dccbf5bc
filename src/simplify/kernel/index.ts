// The entry points of variable elimination. Nothing is freed: the host drops the whole instance.
import { Slice, Vector } from '../../sat/kernel/memory';
import { Eliminator } from './eliminator';

const input: Vector = new Vector();

/** Room for a circuit's `starts`, its roots' variables and its clauses, in this order. */
export function reserveInput(length: i32): Slice<i32> {
  input.reserve(length);
  return input.items;
}

/** Returns the new size, and then the new `image`, `starts` and clauses. */
export function eliminate(size: i32, firstGate: i32, rootCount: i32): Vector {
  const eliminator: Eliminator = new Eliminator(size, firstGate, input.items);
  for (let i: i32 = 0; i < rootCount; i++) eliminator.keep(input.items[size + 1 + i]);
  eliminator.load(input.items, size + 1 + rootCount);
  // Gates with few readers go first: they are the cheapest, and they make room for the others.
  eliminator.round(1);
  eliminator.round(3);
  eliminator.round(8);
  return eliminator.result();
}
