import type { Simplification } from '../simplify/simplify.js';
import type { TransitionSystem } from '../system/transition-system.js';
import { formatEngineSpec } from './engine-spec.js';
import { type Author, type Goal, isOpen } from './goals.js';
import type { Finding } from './jobs/finding.js';
import type { Ledger } from './ledger.js';
import { type Entry, INVARIANT_ENGINE, nameOf } from './plan.js';
import type { Settings } from './settings.js';
import { type Ending, OUT_OF_MEMORY } from './threads/messages.js';
import type { Claim } from './threads/scheduler.js';
import type { Reason } from './types.js';
import type { Request, Workshop } from './workshop.js';

/** The parts of one run. */
export interface Run {
  readonly system: TransitionSystem;
  readonly settings: Settings;
  readonly workshop: Workshop;
  readonly ledger: Ledger;
}

/** `answered`: something was decided. `cut-short`: it was stopped. A reason: no engine is left. */
export type RaceEnd = 'answered' | 'cut-short' | Reason;

/** If the entries end in different ways, the first of these is the race's. */
const ENDS: readonly RaceEnd[] = ['answered', 'depth', 'cut-short', 'memory', 'fault', 'gave-up'];

const endOf = (ending: Ending<unknown>): RaceEnd =>
  ending.kind !== 'failed' ? 'cut-short' : ending.name === OUT_OF_MEMORY ? 'memory' : 'fault';

/** Engines racing to decide whether any of the targets fails. The first answer stops the rest. */
export class Race {
  private readonly runners: Map<Entry, AbortController> = new Map();
  private readonly began: number = performance.now();
  private readonly properties: readonly string[];
  private isChecking: boolean = false;
  /** How the check of a proof ended, if not well. The other engines were stopped for it. */
  private failedCheck: RaceEnd | undefined;

  constructor(
    private readonly run: Run,
    readonly targets: readonly Goal[],
    private readonly maxCheckpoints: number,
  ) {
    this.properties = targets.map((goal) => goal.id);
  }

  async start(entries: readonly Entry[]): Promise<RaceEnd> {
    const ends = await Promise.all(entries.map((entry) => this.enter(entry)));
    return this.failedCheck ?? ENDS.find((end) => ends.includes(end)) ?? 'gave-up';
  }

  /** Stops the engines, but not the check of a proof that one of them has found. */
  stop(isSpared: (entry: Entry) => boolean = () => false): void {
    for (const [entry, runner] of this.runners) if (!isSpared(entry)) runner.abort();
  }

  private async enter(entry: Entry): Promise<RaceEnd> {
    const { workshop, ledger, settings } = this.run;
    const runner = new AbortController();
    this.runners.set(entry, runner);
    const { share, sprint } = entry;
    const claim = { share, sprint, notBefore: this.began + 1000 * entry.startAfter };
    let simplification: Simplification | undefined;
    if (!this.targets[0].liveness) {
      const stopped = new Promise<Ending<never>>((resolve) => {
        runner.signal.addEventListener('abort', () => resolve({ kind: 'stopped' }));
      });
      const ending = await Promise.race([workshop.simplified(entry.simplify, claim), stopped]);
      if (ending.kind !== 'done') return endOf(ending);
      simplification = ending.result;
    }

    const request = this.requestFor(entry, claim, simplification);
    const { ending, task } = await workshop.perform(request, runner.signal);
    const author = { engine: nameOf(entry), statistics: task.statistics };
    const { bound } = task.progress;
    if (task.seconds > 0) ledger.recordBound(this.targets, bound, author);
    if (ending.kind !== 'done') return endOf(ending);
    const finding = ending.result;
    if (finding.verdict === 'safe') return this.accept(finding, author, simplification);
    if (finding.verdict === 'unknown' && bound < settings.depth) return 'gave-up';
    this.stop();
    if (finding.verdict === 'unknown') return 'depth';
    ledger.recordFailures(finding, author, this.targets);
    return 'answered';
  }

  private requestFor(
    entry: Entry,
    claim: Claim,
    simplification: Simplification | undefined,
  ): Request<'safety' | 'liveness'> {
    const { settings, ledger, system } = this.run;
    const { targets, properties, maxCheckpoints } = this;
    const [{ liveness, index, provedBy }] = targets;
    const label = formatEngineSpec({ engine: nameOf(entry), options: entry.options });
    // An invariant that is known to exist may lie beyond the depth.
    const limits = { maxDepth: provedBy ? Infinity : settings.depth, maxCheckpoints };
    if (liveness && 'method' in entry) {
      const input = { ...limits, entry, liveness, goal: index };
      return { job: 'liveness', input, shared: { system }, claim, label, properties };
    }
    if (!simplification) throw new Error('a safety engine needs a simplified system');
    const others = ledger.goals.filter((goal) => !goal.liveness && !goal.result);
    const open = [...new Set([...targets, ...others])].map((goal) => goal.index);
    const input = {
      ...limits,
      entry,
      targets: targets.map((goal) => goal.index),
      open,
      wantsProof: this.wantsProof(),
      // A proof that is checked on its own may not rest on another.
      sharesInvariants: open.length > targets.length && !settings.certify,
    };
    const shared = { simplification, invariants: ledger.about(simplification).invariants };
    return { job: 'safety', input, shared, claim, label, properties };
  }

  private wantsProof(): boolean {
    const { certificate = false, certify = false } = this.run.settings;
    return (certificate || certify) && !this.targets[0].liveness;
  }

  private async accept(
    finding: Extract<Finding, { verdict: 'safe' }>,
    author: Author,
    simplification: Simplification | undefined,
  ): Promise<RaceEnd> {
    const { workshop, ledger, settings } = this.run;
    const { proof, goals } = finding;
    if (this.wantsProof() && !proof) {
      for (const goal of this.targets.filter(isOpen)) goal.provedBy ??= author;
      this.stop((entry) => entry.engine === INVARIANT_ENGINE);
      return 'answered';
    }
    this.stop();
    if (settings.certify && proof && simplification) {
      if (this.isChecking) return 'gave-up';
      this.isChecking = true;
      const { ending } = await workshop.perform({
        job: 'certify',
        input: { proof, goals },
        shared: { simplification },
        claim: { share: 1, notBefore: 0 },
        label: 'certify',
        properties: this.properties,
      });
      if (ending.kind !== 'done') {
        workshop.warnings.add(`${author.engine} found a proof, but its check did not finish`);
        return (this.failedCheck = endOf(ending));
      }
    }
    ledger.recordProof(finding, author, simplification);
    return 'answered';
  }
}
