// The resolution proof is a list of nodes, each named by its offset:
//   literal count, step count, origin, the literals, then a pivot variable and a node a step.
// An added clause has the step count -1, and its origin counts the clauses added before it. A
// derived clause's origin is the node that its chain of resolutions starts from.
import { Clause } from './clause';
import { Vector } from './memory';
import { NO_CLAUSE, Solver } from './solver';

const IN_RESULT: u8 = 0x40;
const TO_RESOLVE: u8 = 0x80;

const rootVariables: Vector = new Vector();
const scratch: Vector = new Vector();

function logNode(s: Solver, lits: Vector, steps: i32, origin: i32): i32 {
  const proof: Vector = s.proof;
  const node: i32 = proof.length;
  proof.push(lits.length);
  proof.push(steps);
  proof.push(origin);
  for (let i: i32 = 0; i < lits.length; i++) proof.push(lits[i]);
  return node;
}

function logStep(s: Solver, node: i32, pivot: i32, antecedent: i32): void {
  s.proof.push(pivot);
  s.proof.push(antecedent);
  s.proof[node + 1] = s.proof[node + 1] + 1;
}

/** Marks the literals of a node that have to go. Returns how many of them are above level 0. */
function markToResolve(s: Solver, node: i32): i32 {
  let count: i32 = 0;
  for (let i: i32 = 0; i < s.proof[node]; i++) {
    const variable: i32 = s.proof[node + 3 + i] >> 1;
    if (s.marks[variable] != 0) continue;
    s.marks[variable] = TO_RESOLVE;
    if (s.levels[variable] == 0) rootVariables.push(variable);
    else count++;
  }
  return count;
}

export function logAdded(s: Solver, lits: Vector): i32 {
  return logNode(s, lits, -1, s.clausesAdded);
}

/** Derives `result` from `origin`, whose other literals are false, by resolving along the trail. */
export function logDerived(s: Solver, origin: i32, result: Vector): i32 {
  const node: i32 = logNode(s, result, 0, origin);
  for (let i: i32 = 0; i < result.length; i++) s.marks[result[i] >> 1] = IN_RESULT;
  let open: i32 = markToResolve(s, origin);
  for (let position: i32 = s.assigned - 1; open > 0; position--) {
    const variable: i32 = s.trail[position] >> 1;
    if (s.marks[variable] != TO_RESOLVE) continue;
    const reason: i32 = s.clauseAt(s.reasons[variable]).proofId;
    logStep(s, node, variable, reason);
    open += markToResolve(s, reason) - 1;
    s.marks[variable] = 0;
  }
  while (rootVariables.length > 0) {
    const variable: i32 = rootVariables.pop();
    logStep(s, node, variable, s.unitProofIds[variable]);
    s.marks[variable] = 0;
  }
  for (let i: i32 = 0; i < result.length; i++) s.marks[result[i] >> 1] = 0;
  if (s.proof[node + 1] > 0) return node;
  s.proof.length = node;
  return origin;
}

/** Derives the unit clauses that propagation put on the trail from `first` on. */
export function logUnits(s: Solver, first: i32): void {
  for (let position: i32 = first; position < s.assigned; position++) {
    const lit: i32 = s.trail[position];
    assert(s.reasons[lit >> 1] != NO_CLAUSE);
    const reason: Clause = s.clauseAt(s.reasons[lit >> 1]);
    scratch.length = 0;
    scratch.push(lit);
    s.unitProofIds[lit >> 1] = logDerived(s, reason.proofId, scratch);
  }
}

export function logRefutation(s: Solver, conflict: i32): void {
  scratch.length = 0;
  s.conclusion = logDerived(s, s.clauseAt(conflict).proofId, scratch);
}
