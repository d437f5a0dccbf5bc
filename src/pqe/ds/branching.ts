import { type Lit, literalOf, NONE, not, type Variable, variableOf } from '../../aig/literal.js';
import type { Clause } from './clause.js';
import type { Database } from './database.js';

const DECAY: number = 0.95;
const RESCALE_ABOVE: number = 1e100;

/**
 * The free variables that are assigned before any quantified one. DS-PQE does that with all of
 * them. Here a variable joins only when a quantified decision has been seen to imply it, so that
 * the search stays near the target in a large formula.
 */
export class EarlyVariables {
  private readonly variables: Variable[] = [];
  private readonly activities: Float64Array;
  private increment: number = 1;

  constructor(private readonly database: Database) {
    this.activities = new Float64Array(database.freeCount);
  }

  add(variable: Variable): void {
    this.variables.push(variable);
    this.activities[variable] += this.increment;
  }

  /** Favours the free variables of a new clause or conditional. */
  bump(lits: Iterable<Lit>): void {
    const { activities } = this;
    for (const lit of lits) if (this.database.isFree(lit)) activities[lit >> 1] += this.increment;
    this.increment /= DECAY;
    if (this.increment < RESCALE_ABOVE) return;
    activities.forEach((activity, variable) => (activities[variable] = activity / RESCALE_ABOVE));
    this.increment /= RESCALE_ABOVE;
  }

  /** A literal of the most active unassigned variable, or NONE. */
  pick(): Lit {
    const { trail } = this.database;
    let best: Variable | undefined;
    for (const variable of this.variables) {
      if (trail.isAssigned(variable)) continue;
      if (best === undefined || this.activities[variable] > this.activities[best]) best = variable;
    }
    return best === undefined ? NONE : literalOf(best) + trail.signs[best];
  }
}

/** Do the clauses have opposite literals of a variable other than that of `lit`? */
export function clashElsewhere(target: Clause, lit: Lit, partner: Clause): boolean {
  for (const other of partner.lits) {
    if (variableOf(other) !== variableOf(lit) && target.lits.includes(not(other))) return true;
  }
  return false;
}
