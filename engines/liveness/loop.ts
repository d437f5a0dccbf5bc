import { FALSE, type Lit, not, TRUE } from '../../src/aig/literal.js';
import type { Solver } from '../../src/sat/solver.js';

/** A condition on paths, encoded one step at a time. */
export interface PathCondition {
  /** Called after the loop has got the same step. */
  addStep(step: number): void;
  /** Makes `active` imply the condition for the path that ends with `step`. */
  requireAt(step: number, active: Lit): void;
}

/** Gives the solver's literal for a signal in a step. */
export type SignalAt = (step: number, lit: Lit) => Lit;

/** A literal that implies one of `lits`. One direction is enough where nothing is negated. */
export function someOf(solver: Solver, lits: readonly Lit[]): Lit {
  const open = lits.filter((lit) => lit !== FALSE);
  if (open.includes(TRUE)) return TRUE;
  if (open.length <= 1) return open[0] ?? FALSE;
  const result = solver.newLiteral();
  solver.addClause(open.concat(not(result)));
  return result;
}

/** A literal that implies all of `lits`. */
export function allOf(solver: Solver, lits: readonly Lit[]): Lit {
  const open = lits.filter((lit) => lit !== TRUE);
  if (open.includes(FALSE)) return FALSE;
  if (open.length <= 1) return open[0] ?? TRUE;
  const result = solver.newLiteral();
  for (const lit of open) solver.addClause([not(result), lit]);
  return result;
}

/**
 * The looping constraints. Each step is compared with one spare copy of the state, not with the
 * last step, so a new bound adds only its own clauses.
 */
export class Loop implements PathCondition {
  /** By step: the loop starts here (the chapter's λ). At most one is true. */
  readonly startsAt: Lit[] = [];
  /** By step: the loop starts here or earlier. */
  readonly contains: Lit[] = [];
  private readonly spare: readonly Lit[];

  constructor(
    readonly solver: Solver,
    readonly at: SignalAt,
    private readonly latches: readonly Lit[],
  ) {
    this.spare = latches.map(() => solver.newLiteral());
  }

  addStep(step: number): void {
    const { solver } = this;
    const [starts, inside] = [solver.newLiteral(), solver.newLiteral()];
    const earlier = this.contains[step - 1] ?? FALSE;
    solver.addClause([not(inside), earlier, starts]);
    solver.addClause([not(earlier), inside]);
    solver.addClause([not(starts), inside]);
    solver.addClause([not(starts), not(earlier)]);
    this.startsAt.push(starts);
    this.contains.push(inside);
    this.equalsSpare(step, starts);
  }

  requireAt(step: number, active: Lit): void {
    this.equalsSpare(step + 1, active);
  }

  /** Extends `seen`, which says that something held in the loop before `step`, by that step. */
  seenBy(step: number, seen: Lit, holds: Lit): Lit {
    return someOf(this.solver, [seen, allOf(this.solver, [this.contains[step], holds])]);
  }

  private equalsSpare(step: number, guard: Lit): void {
    this.latches.forEach((latch, i) => {
      const value = this.at(step, latch);
      this.solver.addClause([not(guard), not(value), this.spare[i]]);
      this.solver.addClause([not(guard), value, not(this.spare[i])]);
    });
  }
}

/** There is a loop, and each of the signals holds somewhere in it. */
export function recurrenceOf(loop: Loop, signals: readonly Lit[]): PathCondition {
  let seen = signals.map(() => FALSE);
  return {
    addStep(step) {
      seen = signals.map((lit, i) => loop.seenBy(step, seen[i], loop.at(step, lit)));
    },
    requireAt(step, active) {
      for (const lit of [loop.contains[step], ...seen]) loop.solver.addClause([not(active), lit]);
    },
  };
}
