import { type Lit, not, type Variable, variableOf } from '../../aig/literal.js';
import { type Clause, UNRANKED } from './clause.js';

/** The current subspace: decisions, and what unit propagation over all clauses adds to them. */
export class Trail {
  readonly lits: Int32Array;
  length: number = 0;
  readonly positions: Int32Array;
  readonly levels: Int32Array;
  readonly reasons: (Clause | undefined)[];
  /** For a variable of level 0: the lowest rank among the clauses that fix it. */
  readonly rootRanks: Int32Array;
  /** The value that each variable had last, as a literal's sign. */
  readonly signs: Uint8Array;
  private readonly truth: Uint8Array;
  private readonly watches: Clause[][];
  private readonly levelStarts: number[] = [];
  private propagated: number = 0;

  constructor(variableCount: number) {
    this.lits = new Int32Array(variableCount);
    this.positions = new Int32Array(variableCount);
    this.levels = new Int32Array(variableCount);
    this.reasons = new Array<Clause | undefined>(variableCount).fill(undefined);
    this.rootRanks = new Int32Array(variableCount);
    this.signs = new Uint8Array(variableCount);
    this.truth = new Uint8Array(2 * variableCount);
    this.watches = Array.from({ length: 2 * variableCount }, () => []);
  }

  get level(): number {
    return this.levelStarts.length;
  }

  /** The position at which the last level begins. */
  get levelStart(): number {
    return this.levelStarts.at(-1) ?? 0;
  }

  isTrue(lit: Lit): boolean {
    return this.truth[lit] === 1;
  }

  isAssigned(variable: Variable): boolean {
    return (this.truth[2 * variable] | this.truth[2 * variable + 1]) === 1;
  }

  isAssignedBefore(variable: Variable, position: number): boolean {
    return this.isAssigned(variable) && this.positions[variable] < position;
  }

  /** The position of the clause's first true literal, or Infinity. */
  satisfiedAt(clause: Clause): number {
    let first = Infinity;
    for (const lit of clause.lits) {
      if (this.truth[lit]) first = Math.min(first, this.positions[lit >> 1]);
    }
    return first;
  }

  /** Is `lit` the one literal of the clause that was not false when `lit` became true? */
  couldImply(clause: Clause, lit: Lit): boolean {
    const position = this.positions[variableOf(lit)];
    for (const other of clause.lits) {
      if (other === lit) continue;
      if (!this.truth[not(other)] || this.positions[other >> 1] > position) return false;
    }
    return true;
  }

  /** The decision that opened a level, from 1 up. */
  decisionAt(level: number): Lit {
    return this.lits[this.levelStarts[level - 1]];
  }

  watch(clause: Clause): void {
    if (clause.lits.length < 2) return;
    this.watches[clause.lits[0]].push(clause);
    this.watches[clause.lits[1]].push(clause);
  }

  unwatch(clauses: ReadonlySet<Clause>): void {
    this.watches.forEach((list, lit) => {
      if (list.length > 0) this.watches[lit] = list.filter((clause) => !clauses.has(clause));
    });
  }

  decide(lit: Lit): void {
    this.levelStarts.push(this.length);
    this.assign(lit, undefined);
  }

  assign(lit: Lit, reason: Clause | undefined): void {
    const variable = variableOf(lit);
    this.truth[lit] = 1;
    this.signs[variable] = lit & 1;
    this.levels[variable] = this.level;
    this.positions[variable] = this.length;
    this.lits[this.length++] = lit;
    this.setReason(variable, reason);
  }

  setReason(variable: Variable, reason: Clause | undefined): void {
    this.reasons[variable] = reason;
    if (!reason || this.levels[variable] > 0) return;
    this.rootRanks[variable] = UNRANKED;
    this.rootRanks[variable] = this.rootRankOf(reason);
  }

  /** The lowest rank among a clause, all of whose variables are of level 0, and what fixes them. */
  rootRankOf(clause: Clause): number {
    let { rank } = clause;
    for (const lit of clause.lits) rank = Math.min(rank, this.rootRanks[lit >> 1]);
    return rank;
  }

  backtrack(level: number): void {
    if (level >= this.level) return;
    const start = this.levelStarts[level];
    while (this.length > start) this.truth[this.lits[--this.length]] = 0;
    this.levelStarts.length = level;
    this.propagated = Math.min(this.propagated, start);
  }

  /** Returns a falsified clause, if it meets one. */
  propagate(): Clause | undefined {
    const { truth, watches } = this;
    while (this.propagated < this.length) {
      const falsified = not(this.lits[this.propagated++]);
      const list = watches[falsified];
      for (let i = 0; i < list.length;) {
        const clause = list[i];
        const { lits } = clause;
        const other = lits[0] ^ lits[1] ^ falsified;
        if (truth[other]) {
          i++;
          continue;
        }
        let spare = 2;
        while (spare < lits.length && truth[lits[spare] ^ 1]) spare++;
        if (spare < lits.length) {
          lits[0] = other;
          lits[1] = lits[spare];
          lits[spare] = falsified;
          watches[lits[1]].push(clause);
          list[i] = list[list.length - 1];
          list.pop();
        } else if (truth[other ^ 1]) {
          return clause;
        } else {
          this.assign(other, clause);
          i++;
        }
      }
    }
    return undefined;
  }
}
