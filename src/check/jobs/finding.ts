import { removeResetFunctions } from '../../system/reset-functions.js';
import type { Solvers } from '../../sat/solvers.js';
import type { Proof } from '../../system/proof.js';
import type { Trace } from '../../system/trace.js';
import type { TransitionSystem } from '../../system/transition-system.js';

/** A goal, by its place in the run's list, that a trace refutes. */
export interface Failure {
  readonly goal: number;
  readonly depth: number;
  readonly loopStart?: number;
}

/** What an engine's job gives back. It may decide more goals than it was set. */
export type Finding =
  | {
      readonly verdict: 'unsafe';
      /** On the user's circuit, where it has been replayed. */
      readonly trace: Trace;
      readonly failures: readonly Failure[];
    }
  | {
      readonly verdict: 'safe';
      readonly goals: readonly number[];
      readonly isVacuous: boolean;
      /** About the simplified system. */
      readonly proof?: Proof;
      /** Clauses over its latches that hold for ever, given that proof and those before it. */
      readonly invariants?: readonly Int32Array[];
    }
  | { readonly verdict: 'unknown' };

const VACUITY_CONFLICTS: number = 10_000;

/** Do the constraints rule out every first step? False if that is hard to tell. */
export async function isVacuous(system: TransitionSystem, solvers: Solvers): Promise<boolean> {
  if (system.constraints.length === 0) return false;
  const { Unroller } = await import('../../system/unroller.js');
  const plain = removeResetFunctions(system).system;
  const solver = solvers.kernel();
  const unroller = new Unroller(plain, solver);
  for (const lit of plain.constraints) solver.addClause([unroller.at(0, lit)]);
  return solver.solveWithin(VACUITY_CONFLICTS) === false;
}
