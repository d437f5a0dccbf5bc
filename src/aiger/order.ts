import type { Aig } from '../aig/aig.js';
import { NONE, TRUE, type Variable } from '../aig/literal.js';
import type { Netlist } from '../aig/netlist.js';

const OPEN = 1;
const DONE = 2;

/**
 * All variables, each after its fan-ins and otherwise in their own order. Here a fan-in may be any
 * variable. If there is a cycle, this throws what `cycleError` makes of the variables on it.
 */
export function topologicalOrder(
  { size, left, right }: Aig,
  cycleError: (cycle: Int32Array) => Error,
): Int32Array {
  const order = new Int32Array(size);
  const path = new Int32Array(size);
  const state = new Uint8Array(size);
  let count = 0;
  for (let root = 0; root < size; root++) {
    if (state[root] === DONE) continue;
    path[0] = root;
    for (let depth = 1; depth > 0;) {
      const v = path[depth - 1];
      state[v] = OPEN;
      const fanIn = (left[v] === NONE || state[left[v] >> 1] !== DONE ? left[v] : right[v]) >> 1;
      if (fanIn < 0 || state[fanIn] === DONE) {
        state[v] = DONE;
        order[count++] = v;
        depth--;
      } else if (state[fanIn] === OPEN) {
        throw cycleError(path.subarray(path.indexOf(fanIn), depth));
      } else path[depth++] = fanIn;
    }
  }
  return order;
}

/**
 * The order in which the first step can be evaluated, where a latch reads its reset function.
 * Undefined if there are none. `cycleError` gets a latch whose reset depends on itself.
 */
export function resetOrder(
  { aig, inputCount, latchCount, reset }: Netlist,
  cycleError: (latch: number) => Error = () => new Error('cyclic resets'),
): Int32Array | undefined {
  const first: Variable = 1 + inputCount;
  const isFunction = (lit: number, latch: number): boolean =>
    lit > TRUE && lit !== 2 * (first + latch);
  if (!reset.some(isFunction)) return undefined;
  const graph = { size: aig.size, left: aig.left.slice(), right: aig.right.slice() };
  reset.forEach((lit, latch) => {
    if (isFunction(lit, latch)) graph.left[first + latch] = graph.right[first + latch] = lit;
  });
  return topologicalOrder(graph, (cycle) =>
    cycleError(cycle.reduce((a, b) => Math.min(a, b), first + latchCount) - first),
  );
}
