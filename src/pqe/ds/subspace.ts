import { type Lit, NONE, not, variableOf } from '../../aig/literal.js';
import { clashElsewhere } from './branching.js';
import type { Clause } from './clause.js';
import { ActiveSequent, type DSequent } from './d-sequent.js';
import type { Database } from './database.js';
import type { Forcing } from './forcing.js';
import { SequentStore } from './sequent-store.js';
import { TargetGroup } from './target-group.js';
import type { Trail } from './trail.js';

export type Counters = Record<
  | 'pqeBranches'
  | 'pqeConflicts'
  | 'pqeAtomicSequents'
  | 'pqeJoins'
  | 'pqeTemporaryTargets'
  | 'pqeLearnedTargets'
  | 'pqeReusedSequents'
  | 'pqeCyclesRefused',
  number
>;

interface Match {
  readonly sequent: ActiveSequent;
  /** NONE, or the one literal of the conditional that is unassigned. Its variable is free. */
  readonly missing: Lit;
}

/** The targets where the search stands, the clauses present there, and what follows at once. */
export class Subspace {
  /** Free literals that every D-sequent takes for granted. */
  cube: ReadonlySet<Lit> = new Set();
  /** The clauses of G of lower rank are out of F. The one of this rank is the primary target. */
  removed: number = 0;
  /** After `atomicSequent` found none: the target's literal with the most resolution partners. */
  leastBlockedLiteral: Lit = NONE;
  private readonly trail: Trail;
  private primary: TargetGroup = new TargetGroup(0, 0);
  /** Each has a group of temporary targets, and was begun for the target before it. */
  readonly forcings: Forcing[] = [];
  private readonly stored: SequentStore;

  constructor(
    private readonly database: Database,
    private readonly reuse: boolean,
    readonly counters: Counters,
  ) {
    this.trail = database.trail;
    this.stored = new SequentStore(this.trail);
    this.openPrimary();
  }

  get group(): TargetGroup {
    return this.forcings.at(-1)?.group ?? this.primary;
  }

  hasCube(cube: ReadonlySet<Lit>): boolean {
    return cube.size === this.cube.size && [...cube].every((lit) => this.cube.has(lit));
  }

  restart(cube: ReadonlySet<Lit>, removed: number): void {
    this.trail.backtrack(0);
    this.dropLostGroups(-1);
    this.stored.clear();
    this.cube = cube;
    this.removed = removed;
    this.openPrimary();
  }

  /** Gives up the targets whose subspace reaches beyond this much of the trail. */
  dropLostGroups(length: number): void {
    while (this.forcings.length > 0 && this.group.base > length) this.forcings.pop()?.group.close();
  }

  sequentGiven(lit: Lit): ActiveSequent {
    const sequent = new ActiveSequent();
    this.require(sequent, lit);
    return sequent;
  }

  /** The D-sequent of a target that is satisfied or blocked. */
  atomicSequent(): ActiveSequent | undefined {
    const { trail } = this;
    const position = trail.satisfiedAt(this.group.target);
    const sequent =
      position < Infinity ? this.sequentGiven(trail.lits[position]) : this.blockedSequent();
    if (sequent) this.counters.pqeAtomicSequents++;
    return sequent;
  }

  /** A stored D-sequent of the target that applies here, or else one that would in one branch. */
  reusableSequent(): Match | undefined {
    const list = this.stored.listFor(this.temporaryTarget);
    let nearest: DSequent | undefined;
    let nearestMissing = NONE;
    for (let i = list.length - 1; i >= 0; i--) {
      const missing = this.missingLiteral(list[i], !nearest);
      if (missing === undefined || !this.mayReuse(list[i])) continue;
      nearest = list[i];
      nearestMissing = missing;
      if (missing === NONE) break;
    }
    return nearest && { sequent: this.activate(nearest, nearestMissing), missing: nearestMissing };
  }

  store(sequent: ActiveSequent): void {
    if (this.reuse && !sequent.isCopy) this.stored.add(this.temporaryTarget, sequent);
  }

  /** Is `lit` in the cube, or known to follow from the present clauses in the whole space? */
  takesForGranted(lit: Lit): boolean {
    const { levels, rootRanks } = this.trail;
    if (this.cube.has(lit)) return true;
    return !this.temporaryTarget && levels[lit >> 1] === 0 && rootRanks[lit >> 1] > this.removed;
  }

  /** A reason for an implied literal that the target's D-sequent may lean on. */
  presentReason(lit: Lit): Clause | undefined {
    const reason = this.trail.reasons[variableOf(lit)];
    if (reason && this.isPresent(reason)) return reason;
    return this.database.occurrences[lit].find(
      (clause) => this.trail.couldImply(clause, lit) && this.isPresent(clause),
    );
  }

  /** Where the latest literal is false so is its reason, which then implies any target. */
  joinWithReason(sequent: ActiveSequent, lit: Lit, reason: Clause): void {
    sequent.positions.pop();
    for (const other of reason.lits) if (other !== lit) this.require(sequent, not(other));
    this.leanOn(sequent, reason);
  }

  require(sequent: ActiveSequent, lit: Lit): void {
    sequent.isCopy = false;
    if (!this.cube.has(lit)) sequent.require(this.trail.positions[variableOf(lit)]);
  }

  /** The primary target is redundant: it leaves F, and the next clause of G takes its place. */
  removePrimary(): void {
    this.trail.backtrack(0);
    this.removed++;
    this.stored.forgetPrimary();
    this.openPrimary();
  }

  private get temporaryTarget(): Clause | undefined {
    return this.forcings.at(-1)?.group.target;
  }

  private openPrimary(): void {
    this.primary.close();
    this.primary = new TargetGroup(0, 0);
    const target = this.database.targets.at(this.removed);
    if (target) this.primary.add(target);
    this.primary.advance();
  }

  private leanOn(sequent: ActiveSequent, clause: Clause): void {
    if (this.temporaryTarget) sequent.construction.add(clause);
  }

  private isPresent(clause: Clause): boolean {
    // A lemma is sure to hold only while all the clauses that it came from do.
    if (clause.isLemma) return !this.temporaryTarget && clause.rank > this.removed;
    if (clause.rank < this.removed) return false;
    const { group } = clause;
    if (!group?.wouldCloseCycle(clause)) return true;
    if (clause !== group.target) this.counters.pqeCyclesRefused++;
    return false;
  }

  private blockedSequent(): ActiveSequent | undefined {
    const { trail, database } = this;
    const { target } = this.group;
    let most = 0;
    for (const lit of target.lits) {
      if (database.isFree(lit) || trail.isAssigned(variableOf(lit))) continue;
      const partners = database.occurrences[not(lit)].filter(
        (partner) => partner.rank >= this.removed && !clashElsewhere(target, lit, partner),
      );
      let open = 0;
      for (const partner of partners) if (trail.satisfiedAt(partner) === Infinity) open++;
      if (open > most) [most, this.leastBlockedLiteral] = [open, lit];
      if (open > 0) continue;
      const sequent = new ActiveSequent();
      for (const partner of partners) this.require(sequent, trail.lits[trail.satisfiedAt(partner)]);
      sequent.flips.add(variableOf(lit));
      return sequent;
    }
    return undefined;
  }

  /** NONE if the conditional holds, the literal if only one free one is open, or else undefined. */
  private missingLiteral({ conditional }: DSequent, mayMiss: boolean): Lit | undefined {
    const { trail } = this;
    let missing = NONE;
    for (const lit of conditional) {
      if (trail.isTrue(lit)) continue;
      if (!mayMiss || missing !== NONE || trail.isTrue(not(lit))) return undefined;
      if (!this.database.isFree(lit)) return undefined;
      missing = lit;
    }
    return missing;
  }

  private mayReuse({ flips, construction }: DSequent): boolean {
    const { base } = this.group;
    if (flips.some((variable) => this.trail.isAssignedBefore(variable, base))) return false;
    return construction.every((clause) => this.isPresent(clause));
  }

  private activate(stored: DSequent, missing: Lit): ActiveSequent {
    this.counters.pqeReusedSequents++;
    this.stored.promote(this.temporaryTarget, stored);
    const sequent = new ActiveSequent();
    for (const lit of stored.conditional) if (lit !== missing) this.require(sequent, lit);
    for (const clause of stored.construction) this.leanOn(sequent, clause);
    for (const variable of stored.flips) sequent.flips.add(variable);
    sequent.isCopy = true;
    return sequent;
  }
}
