// Shares a run's time among its goals. Each gets a short turn, and then ever longer ones, so a hard
// goal starves no other. All open safety goals also take turns together, as one property: a single
// invariant often proves them all, and the easiest bugs are found first.
import { PORTFOLIO } from './engine-spec.js';
import { type Goal, isOpen } from './goals.js';
import { entriesFor } from './plan.js';
import { Race, type RaceEnd, type Run } from './race.js';

interface Turn {
  /** Absent for all open safety goals together. */
  readonly goal?: Goal;
  /** In units of the first turn. */
  readonly length: number;
}

const FIRST_TURN_SECONDS: number = 0.25;
/** About as much work. */
const FIRST_TURN_CHECKPOINTS: number = 100;
const GROWTH: number = 4;

export class Search {
  private readonly queue: Turn[];
  private readonly races: Set<Race> = new Set();
  private readonly lanes: number;
  private isOver: boolean = false;

  constructor(private readonly run: Run) {
    const { goals } = run.ledger;
    this.lanes = Math.min(run.settings.jobs, goals.length);
    this.queue = [{ length: 1 }, ...goals.map((goal) => ({ goal, length: 1 }))];
  }

  /** Resolves when every goal is decided or given up, or soon after `stop`. */
  async start(): Promise<void> {
    await Promise.all(Array.from({ length: this.lanes }, () => this.takeTurns()));
  }

  stop(): void {
    this.isOver = true;
    for (const race of this.races) race.stop();
  }

  private targetsOf({ goal }: Turn): Goal[] {
    if (goal) return isOpen(goal) ? [goal] : [];
    const open = this.run.ledger.goals.filter((each) => isOpen(each) && !each.liveness);
    const alike = open.filter((each) => !each.provedBy === !open[0].provedBy);
    return alike.length > 1 ? alike : [];
  }

  private isAnyoneWaiting(): boolean {
    return this.queue.some((turn) => this.targetsOf(turn).length > 0);
  }

  private async takeTurns(): Promise<void> {
    for (let turn = this.queue.shift(); turn && !this.isOver; turn = this.queue.shift()) {
      const targets = this.targetsOf(turn);
      if (targets.length === 0) continue;
      // Many goals together get longer, but at first not so long that the easy ones have to wait.
      const weight = Math.min(Math.sqrt(targets.length), 2 * turn.length);
      const end = await this.race(targets, turn.length * weight);
      if (this.isOver) return;
      for (const race of this.races) if (!race.targets.some(isOpen)) race.stop();
      if (end === 'answered') this.queue.unshift(turn);
      else if (end === 'cut-short') this.queue.push({ ...turn, length: GROWTH * turn.length });
      else if (turn.goal || this.endsAll(end)) for (const goal of targets) goal.reason = end;
    }
  }

  /** An engine that can prove nothing has no more to say of each goal than of all together. */
  private endsAll(end: RaceEnd): boolean {
    return end === 'depth' && this.run.settings.spec.engine === 'bmc';
  }

  private async race(targets: readonly Goal[], length: number): Promise<RaceEnd> {
    const { settings, workshop } = this.run;
    const entries = entriesFor(targets[0], Math.ceil(settings.jobs / this.lanes), settings);
    const isOneOfMany = this.run.ledger.goals.length > 1;
    if (isOneOfMany && !targets[0].liveness) {
      // Simplifying serves all goals, so it is not taken from the turn of one.
      await workshop.simplified(entries[0].simplify, { share: entries[0].share, notBefore: 0 });
      if (this.isOver || !targets.some(isOpen)) return 'cut-short';
    }
    const mustRepeat = settings.jobs === 1 && settings.spec.engine !== PORTFOLIO;
    const isCounted = mustRepeat && this.isAnyoneWaiting();
    const race = new Race(
      this.run,
      targets,
      isCounted ? FIRST_TURN_CHECKPOINTS * length : Infinity,
    );
    const giveWay = (): void => void (this.isAnyoneWaiting() && race.stop());
    const milliseconds = Math.min(1000 * FIRST_TURN_SECONDS * length, 2 ** 31 - 1);
    const timer = isOneOfMany && !mustRepeat ? setInterval(giveWay, milliseconds) : undefined;
    this.races.add(race);
    try {
      return await race.start(entries);
    } finally {
      clearInterval(timer);
      this.races.delete(race);
    }
  }
}
