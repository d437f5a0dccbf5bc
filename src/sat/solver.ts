import type { Lit, Lits } from '../aig/literal.js';

/**
 * An incremental SAT solver. Variable 0 is the constant, so FALSE and TRUE may stand anywhere.
 * Other variables exist once they are mentioned, or are handed out by `newLiteral`.
 *
 * A long search calls the checkpoint now and then. What that throws ends the search and reaches
 * the caller, so an interruption is never taken for an answer; the solver stays usable.
 */
export interface Solver {
  /** The positive literal of a variable that nothing has mentioned yet. */
  newLiteral(): Lit;
  /** Keeps `newLiteral` from handing out the variables below `count`. */
  reserve(count: number): void;
  /** Takes repeated literals, tautologies and the empty clause too. */
  addClause(clause: Lits): void;
  /** Are the clauses satisfiable with the assumptions, and with a clause for this call alone? */
  solve(assumptions?: Lits, temporaryClause?: Lits): boolean;
  /** The same, but undefined if that many conflicts do not settle it. */
  solveWithin(conflicts: number, assumptions?: Lits, temporaryClause?: Lits): boolean | undefined;
  /** After true, and until the next clause or query: is `lit` true in the model? */
  value(lit: Lit): boolean;
  /** After false, and until the next clause or query: is this assumption in the core? */
  failed(assumption: Lit): boolean;
  /** A hint to try `lit` first at the next decision on it. It discards the model. */
  preferLiteral(lit: Lit): void;
  dispose(): void;
}

/** Called often during long work. It may pause the thread, and it throws to stop the work. */
export type Checkpoint = () => void;

/** What a checkpoint throws when the time is up or the answer is no longer wanted. */
export class Interrupted extends Error {
  override readonly name: string = 'Interrupted';
}

/** A checkpoint that ends the work after `seconds`, and otherwise defers to `outer`. */
export function checkpointAfter(seconds: number, outer?: Checkpoint): Checkpoint {
  const deadline = performance.now() + 1000 * seconds;
  return () => {
    outer?.();
    if (performance.now() >= deadline) throw new Interrupted('out of time');
  };
}
