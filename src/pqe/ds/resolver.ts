import { type Lit, not, type Variable, variableOf } from '../../aig/literal.js';
import type { Clause } from './clause.js';
import type { Database } from './database.js';
import type { Trail } from './trail.js';

/** Derives new clauses by resolving the reasons on the trail, and keeps track of their ranks. */
export class Resolver {
  private readonly trail: Trail;
  private readonly seen: Uint8Array;
  /** The false literals met in the derivation under way. */
  private readonly met: Lit[] = [];
  private rank: number = 0;

  constructor(private readonly database: Database) {
    this.trail = database.trail;
    this.seen = new Uint8Array(this.trail.lits.length);
  }

  /** Learns the first-UIP clause of a conflict, backtracks, and asserts the clause's literal. */
  resolveConflict(conflict: Clause): Clause {
    const { trail, seen, met } = this;
    const { level, levels, lits } = trail;
    if (level === 0) return this.database.learn([], trail.rootRankOf(conflict));
    this.rank = conflict.rank;
    let open = 0;
    let position = trail.length;
    let reason: Clause | undefined = conflict;
    while (reason) {
      const first = met.length;
      this.meet(reason);
      for (let i = first; i < met.length; i++) if (levels[met[i] >> 1] === level) open++;
      do position--;
      while (!seen[lits[position] >> 1]);
      reason = --open > 0 ? trail.reasons[lits[position] >> 1] : undefined;
    }
    const asserted = not(lits[position]);
    const learned = this.learn(asserted, (lit) => levels[lit >> 1] < level);
    trail.backtrack(learned.lits.length > 1 ? levels[learned.lits[1] >> 1] : 0);
    trail.assign(asserted, learned);
    return learned;
  }

  /**
   * Gives an implied literal of a free variable a reason without quantified variables. That fails
   * if it rests on a decision on a quantified variable.
   */
  freeReason(lit: Lit): Clause | undefined {
    const { trail, database, met } = this;
    const isFree = (clause: Clause): boolean => clause.lits.every((l) => database.isFree(l));
    const reason = trail.reasons[variableOf(lit)];
    if (!reason || isFree(reason)) return reason;
    const known = database.occurrences[lit].find((c) => trail.couldImply(c, lit) && isFree(c));
    if (known) return known;
    this.rank = reason.rank;
    this.meet(reason, variableOf(lit));
    for (const other of met) {
      if (database.isFree(other)) continue;
      const next = trail.reasons[variableOf(other)];
      if (!next) return void this.reset();
      this.meet(next);
    }
    const learned = this.learn(lit, (other) => database.isFree(other));
    trail.setReason(variableOf(lit), learned);
    return learned;
  }

  private meet(clause: Clause, except?: Variable): void {
    const { trail, seen } = this;
    this.rank = Math.min(this.rank, clause.rank);
    for (const lit of clause.lits) {
      const variable = variableOf(lit);
      if (seen[variable] || variable === except) continue;
      if (trail.levels[variable] === 0) {
        this.rank = Math.min(this.rank, trail.rootRanks[variable]);
      } else {
        seen[variable] = 1;
        this.met.push(lit);
      }
    }
  }

  /** Learns `first` with the met literals that stay, less those that the others imply. */
  private learn(first: Lit, stays: (lit: Lit) => boolean): Clause {
    const { trail, seen } = this;
    const candidates = this.met.filter(stays);
    const lits = [first];
    for (const lit of candidates) {
      const reason = trail.reasons[variableOf(lit)];
      // A met literal is in the clause, or was resolved away into earlier met literals.
      if (reason?.lits.every((other) => seen[other >> 1] || trail.levels[other >> 1] === 0)) {
        this.meet(reason);
      } else lits.push(lit);
    }
    this.reset();
    for (let i = 2; i < lits.length; i++) {
      if (trail.levels[lits[i] >> 1] > trail.levels[lits[1] >> 1]) {
        [lits[1], lits[i]] = [lits[i], lits[1]];
      }
    }
    return this.database.learn(lits, this.rank);
  }

  private reset(): void {
    for (const lit of this.met) this.seen[variableOf(lit)] = 0;
    this.met.length = 0;
  }
}
