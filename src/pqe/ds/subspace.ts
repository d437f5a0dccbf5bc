import { type Lit, NONE, not, variableOf } from '../../aig/literal.js';
import { clashElsewhere } from './branching.js';
import type { Clause } from './clause.js';
import { ActiveSequent, type DSequent } from './d-sequent.js';
import type { Database } from './database.js';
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
  /** The primary target's group, then those of temporary targets. */
  private readonly groups: TargetGroup[] = [];
  private readonly stored: SequentStore;

  constructor(
    private readonly database: Database,
    private readonly reuse: boolean,
    private readonly counters: Counters,
  ) {
    this.trail = database.trail;
    this.stored = new SequentStore(this.trail);
    this.openPrimary();
  }

  get group(): TargetGroup {
    return this.groups[this.groups.length - 1];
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
    while (this.groups.length > 0 && this.group.base > length) this.groups.pop()?.close();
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

  /** Do the clauses that are present imply `lit` in the whole space? May miss some. */
  holdsThroughout(lit: Lit): boolean {
    const { levels, rootRanks } = this.trail;
    return !this.temporaryTarget && levels[lit >> 1] === 0 && rootRanks[lit >> 1] > this.removed;
  }

  /** A clause that implies `lit` and that the target's D-sequent may lean on. */
  presentReason(lit: Lit, reason: Clause): Clause | undefined {
    if (this.isPresent(reason)) return reason;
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

  /**
   * The latest literal comes from a unit clause that is a target, or was learned and so may descend
   * from one. That clause is blocked once those with the opposite literal are redundant, so they
   * become targets. Returns whether none was needed, and the literal is gone from the conditional.
   */
  addTemporaryTargets(sequent: ActiveSequent, lit: Lit): boolean {
    const { trail } = this;
    const base = sequent.latest + 1;
    const members: Clause[] = [];
    for (const partner of this.database.occurrences[not(lit)]) {
      if (partner.rank < this.removed || partner === this.group.target) continue;
      const position = trail.satisfiedAt(partner);
      if (position < base) this.require(sequent, trail.lits[position]);
      else members.push(partner);
      sequent.construction.delete(partner);
    }
    sequent.flips.add(variableOf(lit));
    if (members.length === 0) {
      sequent.positions.pop();
      return true;
    }
    this.counters.pqeTemporaryTargets += members.length;
    trail.backtrack(trail.levels[variableOf(lit)]);
    this.groups.push(new TargetGroup(members, base, trail.level, sequent));
    return false;
  }

  /**
   * Takes a D-sequent that needs nothing beyond its group's subspace. After the last temporary
   * target of a group, returns the D-sequent of the target that the group was made for.
   */
  finishTarget(sequent: ActiveSequent): ActiveSequent | undefined {
    const { group } = this;
    const isTemporary = this.temporaryTarget !== undefined;
    // Without a flip, propagation finds it again as fast as the store would.
    if (isTemporary && sequent.flips.size > 0) this.store(sequent);
    group.sequent.absorb(sequent);
    this.trail.backtrack(group.level);
    if (group.advance()) return undefined;
    this.groups.pop()?.close();
    if (isTemporary) {
      for (const member of group.members) group.sequent.construction.delete(member);
      group.sequent.positions.pop();
      return group.sequent;
    }
    this.removed++;
    this.stored.forgetPrimary();
    this.openPrimary();
    return undefined;
  }

  private get temporaryTarget(): Clause | undefined {
    return this.groups.length > 1 ? this.group.target : undefined;
  }

  private openPrimary(): void {
    const target = this.database.targets.at(this.removed);
    if (target) this.groups.push(new TargetGroup([target], 0, 0, new ActiveSequent()));
  }

  private require(sequent: ActiveSequent, lit: Lit): void {
    sequent.isCopy = false;
    if (!this.cube.has(lit)) sequent.require(this.trail.positions[variableOf(lit)]);
  }

  private leanOn(sequent: ActiveSequent, clause: Clause): void {
    if (!this.temporaryTarget) return;
    sequent.construction.add(clause);
    clause.group?.noteUse(clause);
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
