// Stabilising constraints (Claessen and Sörensson, FMCAD 2012). A latch that can only rise, or only
// fall, changes for a last time. If one of its values rules out a justice literal, it ends at the
// other on every witness. Each such fact can bring further ones to light.
import { FALSE, type Lit, not } from '../../src/aig/literal.js';
import { latchLits } from '../../src/aig/netlist.js';
import type { Solvers } from '../../src/sat/solvers.js';
import type { TransitionSystem } from '../../src/system/transition-system.js';
import { Unroller } from '../../src/system/unroller.js';

/** What holds from some step on, on every witness of the justice property. */
export interface Stabilisation {
  /** Latches, by index, that no longer change. */
  readonly steady: readonly number[];
  /** Literals of latches that are true. */
  readonly settled: readonly Lit[];
}

const CONFLICTS_A_QUERY: number = 200;
/** A query assigns the whole circuit, so their number is limited to this over its size. */
const WORK: number = 2e7;

export function findStabilisation(system: TransitionSystem, solvers: Solvers): Stabilisation {
  if (system.justice[0].includes(FALSE)) return { steady: [], settled: [] };
  const solver = solvers.kernel();
  const unroller = new Unroller(system, solver, 'anywhere');
  const inBothSteps = (lit: Lit): Lit[] => [unroller.at(0, lit), unroller.at(1, lit)];
  for (const lit of system.constraints.flatMap(inBothSteps)) solver.addClause([lit]);
  const latches = latchLits(system);
  const values = latches.map(inBothSteps);
  const justice = system.justice[0].map((lit) => unroller.at(0, lit));
  const steady = new Set<number>();
  const settled = new Map<number, Lit>();

  let queries = WORK / system.aig.size;
  /** By latch and sign: a model of this round had the literal go from true to false. */
  const falls = new Uint8Array(2 * latches.length);
  const isImpossible = (assumptions: Lit[]): boolean => {
    const answer = queries-- > 0 ? solver.solveWithin(CONFLICTS_A_QUERY, assumptions) : undefined;
    if (!answer) return answer === false;
    values.forEach(([now, next], i) => {
      if (solver.value(now) !== solver.value(next)) falls[2 * i + Number(solver.value(next))] = 1;
    });
    return false;
  };

  for (let known = -1; known < steady.size + settled.size;) {
    known = steady.size + settled.size;
    falls.fill(0);
    values.forEach(([now, next], i) => {
      const neverFalls = (sign: number): boolean =>
        !falls[2 * i + sign] && isImpossible([now ^ sign, not(next) ^ sign]);
      if (!steady.has(i) && (neverFalls(0) || neverFalls(1))) {
        steady.add(i);
        solver.addClause([not(now), next]);
        solver.addClause([now, not(next)]);
      }
      if (!steady.has(i) || settled.has(i)) return;
      const sign = [0, 1].find((s) => justice.some((lit) => isImpossible([not(now) ^ s, lit])));
      if (sign === undefined) return;
      settled.set(i, latches[i] ^ sign);
      solver.addClause([now ^ sign]);
    });
  }
  solver.dispose();
  return { steady: [...steady], settled: [...settled.values()] };
}
