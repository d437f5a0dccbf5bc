import { Definitions } from './definitions';
import { Slice, Vector } from './memory';
import { FALSE, Solver, TRUE } from './solver';

const needed: Vector = new Vector();

function need(s: Solver, variable: i32): void {
  if (variable == 0 || s.marks[variable] != 0) return;
  s.marks[variable] = 1;
  needed.push(variable);
}

/** Of the clauses that force a gate's value in the model, the one that needs least that is new. */
function cheapestReason(s: Solver, definitions: Definitions, gate: i32, lastFree: i32): i32 {
  const records: Slice<i32> = definitions.records.items;
  let at: i32 = definitions.recordOf[gate];
  at += records[at] + 1;
  let best: i32 = 0;
  let bestCost: i32 = i32.MAX_VALUE;
  for (let count: i32 = records[at++]; count > 0; count--, at += records[at] + 1) {
    if (s.values[records[at + 1]] != TRUE) continue;
    let cost: i32 = 0;
    for (let i: i32 = 2; i <= records[at] && cost < bestCost; i++) {
      const lit: i32 = records[at + i];
      if (s.values[lit] != FALSE) cost = i32.MAX_VALUE;
      else if (s.marks[lit >> 1] == 0 && lit >> 1 > lastFree) cost++;
    }
    if (cost < bestCost) {
      best = at;
      bestCost = cost;
    }
  }
  return best;
}

/**
 * After a satisfiable query: leaves whose values in the model force those of the roots, which are
 * in the cone. Leaves up to the variable `lastFree` cost nothing. Overwrites `leaves`.
 */
export function justify(
  s: Solver,
  roots: Slice<i32>,
  count: i32,
  lastFree: i32,
  leaves: Vector,
): void {
  const definitions: Definitions = changetype<Definitions>(s.definitions);
  const records: Slice<i32> = definitions.records.items;
  leaves.length = 0;
  for (let i: i32 = 0; i < count; i++) need(s, roots[i] >> 1);
  for (let next: i32 = 0; next < needed.length; next++) {
    const variable: i32 = needed[next];
    if (definitions.recordOf[variable] == 0) {
      leaves.push((variable << 1) | i32(s.values[variable << 1] != TRUE));
      continue;
    }
    const reason: i32 = cheapestReason(s, definitions, variable, lastFree);
    assert(reason != 0);
    for (let i: i32 = 2; i <= records[reason]; i++) need(s, records[reason + i] >> 1);
  }
  while (needed.length > 0) s.marks[needed.pop()] = 0;
}
