import type { Clause } from './clause.js';
import type { ActiveSequent } from './d-sequent.js';

/**
 * Clauses that must be redundant together in one subspace, proved one after the other. Each proof
 * may lean on the other members, proved or not, as long as that closes no cycle of any length:
 * then there is an order in which every repair finds its construction set satisfied.
 */
export class TargetGroup {
  private index: number = 0;
  private readonly outerGroups: (TargetGroup | undefined)[];
  /** For each member, the members whose D-sequents lean on it. */
  private readonly users: Map<Clause, Set<Clause>> = new Map();
  /** The current target, and all that lean on it, directly or not. */
  private dependents: Set<Clause>;

  /** Opens the group. Groups are closed in the opposite order. */
  constructor(
    readonly members: readonly Clause[],
    /** The length of the trail that is the subspace. No repair may change a variable in it. */
    readonly base: number,
    /** The decision level in which the subspace ends. */
    readonly level: number,
    /** Collects the members' D-sequents. */
    readonly sequent: ActiveSequent,
  ) {
    this.outerGroups = members.map((member) => member.group);
    for (const member of members) member.group = this;
    this.dependents = new Set([this.target]);
  }

  get target(): Clause {
    return this.members[this.index];
  }

  wouldCloseCycle(member: Clause): boolean {
    return this.dependents.has(member);
  }

  /** Notes that the current target's D-sequent leans on a member. */
  noteUse(member: Clause): void {
    this.users.set(member, (this.users.get(member) ?? new Set<Clause>()).add(this.target));
  }

  /** Moves on to the next target, if there is one. */
  advance(): boolean {
    if (++this.index === this.members.length) return false;
    this.dependents = new Set([this.target]);
    for (const dependent of this.dependents) {
      this.users.get(dependent)?.forEach((user) => this.dependents.add(user));
    }
    return true;
  }

  close(): void {
    this.members.forEach((member, i) => (member.group = this.outerGroups[i]));
  }
}
