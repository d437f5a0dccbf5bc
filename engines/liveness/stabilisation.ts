// Stabilising constraints (Claessen and Sörensson, FMCAD 2012). A latch that can only rise, or only
// fall, changes for a last time. If one of its values rules out a justice literal, it ends at the
// other on every witness. Each such fact can bring further ones to light.
import { FALSE, type Lit, not } from '../../src/aig/literal.js';
import { inputLits, latchIndex, latchLits } from '../../src/aig/netlist.js';
import { Random } from '../../src/aig/random.js';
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
  const leaves = inputLits(system)
    .concat(latches)
    .map((lit) => unroller.at(0, lit));
  const random = new Random(0);
  const steady = new Set<number>();
  const settled = new Map<number, Lit>();

  let queries = WORK / system.aig.size;
  /** By latch and sign: a model of this round had the literal go from true to false. */
  const falls = new Uint8Array(2 * latches.length);
  /** By justice literal, latch and sign: a model of this round had both. */
  const witnessed = justice.map(() => new Uint8Array(2 * latches.length));
  const isImpossible = (assumptions: Lit[]): boolean => {
    const answer = queries-- > 0 ? solver.solveWithin(CONFLICTS_A_QUERY, assumptions) : undefined;
    if (!answer) return answer === false;
    const holding = witnessed.filter((_, j) => solver.value(justice[j]));
    for (let i = 0; i < values.length; i++) {
      const trueLit = 2 * i + Number(!solver.value(values[i][0]));
      if (!solver.value(values[i][1] ^ (trueLit & 1))) falls[trueLit] = 1;
      for (const row of holding) row[trueLit] = 1;
    }
    // Saved phases would make the next model much the same, and it would rule out little.
    for (const lit of leaves) solver.preferLiteral(lit ^ random.below(2));
    return false;
  };

  for (let known = -1; known < steady.size + settled.size;) {
    known = steady.size + settled.size;
    for (const row of [falls, ...witnessed]) row.fill(0);
    values.forEach(([now, next], i) => {
      const neverFalls = (sign: number): boolean =>
        !falls[2 * i + sign] && isImpossible([now ^ sign, not(next) ^ sign]);
      if (!steady.has(i) && (neverFalls(0) || neverFalls(1))) {
        steady.add(i);
        solver.addClause([not(now), next]);
        solver.addClause([now, not(next)]);
      }
      if (!steady.has(i) || settled.has(i)) return;
      const isUnjust = (sign: number): boolean =>
        justice.some((lit, j) => !witnessed[j][2 * i + sign] && isImpossible([now ^ sign, lit]));
      const sign = [0, 1].find((s) => isUnjust(1 - s));
      if (sign === undefined) return;
      settled.set(i, latches[i] ^ sign);
      solver.addClause([now ^ sign]);
    });
  }
  solver.dispose();
  return { steady: [...steady], settled: [...settled.values()] };
}

/**
 * The system with constraints that all its witnesses meet anyway. If settled literals cannot all be
 * true after a step unless they were before it, they hold from the second state on. This turns a
 * latch that says "the path has been legal so far" into a constraint, which solvers propagate.
 */
export function withImpliedConstraints(
  system: TransitionSystem,
  solvers: Solvers,
): TransitionSystem {
  let kept = findStabilisation(system, solvers).settled;
  const solver = solvers.kernel();
  const unroller = new Unroller(system, solver, 'anywhere');
  for (const step of [0, 1, 2]) {
    for (const lit of system.constraints) solver.addClause([unroller.at(step, lit)]);
  }
  while (kept.length > 0) {
    const [before, after] = [1, 2].map((step) => kept.map((lit) => unroller.at(step, lit)));
    const breaks = solver.solveWithin(CONFLICTS_A_QUERY * kept.length, after, before.map(not));
    if (breaks === false) break;
    kept = kept.filter((_, i) => breaks && solver.value(before[i]));
  }
  solver.dispose();
  const implied = kept.map((lit) => system.next[latchIndex(system, lit)] ^ (lit & 1));
  return { ...system, constraints: system.constraints.concat(implied) };
}
