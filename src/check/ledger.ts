import type { Simplification } from '../simplify/simplify.js';
import type { Proof } from '../system/proof.js';
import { EvidenceError } from './errors.js';
import { type Author, boundOf, type Goal } from './goals.js';
import type { Finding } from './jobs/finding.js';
import type { Settings } from './settings.js';
import type { PropertyResult, Reason } from './types.js';
import { roundSeconds } from './workshop.js';

type FindingOf<Verdict> = Extract<Finding, { verdict: Verdict }>;

/** What has been proved about one simplified system. A proof may rest on those before it. */
export interface Knowledge {
  readonly proofs: Proof[];
  /** Replaced, not changed, when it grows: workers keep copies. */
  invariants: readonly Int32Array[];
  readonly seen: Set<string>;
}

/** More would cost each later search more than they save. */
const MOST_INVARIANTS: number = 20_000;

/** All that a run has found out. */
export class Ledger {
  readonly knowledge: Map<Simplification, Knowledge> = new Map();
  isVacuous: boolean = false;

  constructor(
    readonly goals: readonly Goal[],
    private readonly settings: Settings,
    private readonly began: number,
  ) {}

  get seconds(): number {
    return roundSeconds((performance.now() - this.began) / 1000);
  }

  about(simplification: Simplification): Knowledge {
    const known = this.knowledge.get(simplification) ?? {
      proofs: [],
      invariants: [],
      seen: new Set(),
    };
    this.knowledge.set(simplification, known);
    return known;
  }

  recordBound(goals: readonly Goal[], bound: number, author: Author): void {
    for (const goal of goals) {
      if (!goal.cleared || bound > goal.cleared.bound) goal.cleared = { ...author, bound };
    }
  }

  recordFailures(
    { trace, failures }: FindingOf<'unsafe'>,
    author: Author,
    targets: readonly Goal[],
  ): void {
    for (const { goal: index, depth, loopStart } of failures) {
      const goal = this.goals[index];
      const prover = goal.result?.verdict === 'safe' ? goal.result : goal.provedBy;
      if (prover) {
        throw new EvidenceError(
          `${prover.engine} proved ${goal.id}, but ${author.engine} refuted it`,
        );
      }
      // BMC on its own promises shortest witnesses, which another goal's trace need not be.
      const mayBeLonger = !targets.includes(goal) && depth > boundOf(goal) + 1;
      if (goal.result || (mayBeLonger && this.settings.spec.engine === 'bmc')) continue;
      goal.trace = { initial: trace.initial, inputs: trace.inputs.slice(0, depth + 1) };
      this.settle(goal, 'unsafe', author, { depth, ...(loopStart !== undefined && { loopStart }) });
    }
  }

  recordProof(finding: FindingOf<'safe'>, author: Author, simplification?: Simplification): void {
    this.isVacuous ||= finding.isVacuous;
    if (simplification) this.learn(this.about(simplification), finding);
    for (const goal of finding.goals.map((index) => this.goals[index])) {
      if (goal.result?.verdict === 'unsafe') {
        throw new EvidenceError(`${author.engine} proved ${goal.id}, but it has a witness`);
      }
      if (goal.result) continue;
      const isFollowUp = goal.provedBy !== undefined;
      this.settle(goal, 'safe', goal.provedBy ?? author, {
        ...(isFollowUp && { certificateEngine: author.engine }),
        ...(this.settings.certify && { certified: true }),
      });
    }
  }

  /** A result for each goal. `reason` is why the run ended before those that are still open. */
  results(reason: Reason): PropertyResult[] {
    const nobody = { engine: this.settings.spec.engine, statistics: {} };
    return this.goals.map(
      (goal) =>
        goal.result ??
        this.resultOf(goal, 'unknown', goal.cleared ?? nobody, {
          bound: Math.min(boundOf(goal), this.settings.depth),
          reason: goal.reason ?? reason,
        }),
    );
  }

  private learn(known: Knowledge, { proof, invariants = [] }: FindingOf<'safe'>): void {
    if (proof) known.proofs.push(proof);
    const isNew = (clause: Int32Array): boolean =>
      known.seen.size < MOST_INVARIANTS && known.seen.size < known.seen.add(clause.join()).size;
    const fresh = invariants.filter(isNew);
    if (fresh.length > 0) known.invariants = known.invariants.concat(fresh);
  }

  private resultOf(
    { id, name }: Goal,
    verdict: PropertyResult['verdict'],
    { engine, statistics }: Author,
    details: Partial<PropertyResult>,
  ): PropertyResult {
    return { id, name, verdict, engine, seconds: this.seconds, ...details, statistics };
  }

  private settle(
    goal: Goal,
    verdict: 'safe' | 'unsafe',
    author: Author,
    details: Partial<PropertyResult>,
  ): void {
    goal.result = this.resultOf(goal, verdict, author, details);
    this.settings.onResult?.(goal.result, this.goals.length);
  }
}
