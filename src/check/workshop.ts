import type { Simplification, SimplifyLevel } from '../simplify/simplify.js';
import type { TransitionSystem } from '../system/transition-system.js';
import { EvidenceError } from './errors.js';
import type { JobInput } from './jobs/context.js';
import type { Jobs } from './jobs/jobs.js';
import type { Settings } from './settings.js';
import type { Ending } from './threads/messages.js';
import type { Claim, Scheduler, Task } from './threads/scheduler.js';
import type { EngineProgress, EngineWork } from './types.js';

type Result<Name extends keyof Jobs> = Awaited<ReturnType<Jobs[Name]>>;

export interface Request<Name extends keyof Jobs> {
  readonly job: Name;
  readonly input: Omit<Parameters<Jobs[Name]>[0], keyof JobInput>;
  readonly shared: Parameters<Jobs[Name]>[1];
  readonly claim: Claim;
  /** For progress, totals and warnings. */
  readonly label: string;
  readonly properties: readonly string[];
}

/** Hands a run's jobs to the scheduler, and keeps account of them. */
export class Workshop {
  readonly warnings: Set<string> = new Set();
  private readonly active: Map<Task, Pick<Request<never>, 'label' | 'properties'>> = new Map();
  private readonly totals: Map<string, { seconds: number; statistics: Record<string, number> }> =
    new Map();
  private readonly levels: Map<SimplifyLevel, Promise<Ending<Simplification>>> = new Map();

  constructor(
    private readonly scheduler: Scheduler,
    private readonly settings: Settings,
    /** The circuit with the safety goals as its only properties. */
    private readonly safety: TransitionSystem,
  ) {}

  /** Runs a job until it ends or the signal stops it. Invalid evidence is thrown. */
  async perform<Name extends keyof Jobs>(
    request: Request<Name>,
    signal?: AbortSignal,
  ): Promise<{ ending: Ending<Result<Name>>; task: Task }> {
    const { job: name, shared, claim, label } = request;
    const { seed, satSolver } = this.settings;
    const input = { ...request.input, seed, hasSatSolver: satSolver !== undefined };
    const task = this.scheduler.submit<Result<Name>>({ name, input, shared: { ...shared } }, claim);
    const stop = (): void => this.scheduler.stop(task);
    this.active.set(task, request);
    if (signal?.aborted) stop();
    signal?.addEventListener('abort', stop);
    const ending = await task.ending;
    signal?.removeEventListener('abort', stop);
    this.active.delete(task);
    this.addToTotals(label, task);
    if (ending.kind === 'failed') {
      if (ending.name === 'EvidenceError') throw new EvidenceError(ending.message);
      this.warnings.add(`${label} was lost: ${ending.message}`);
    }
    return { ending, task };
  }

  /** Each level is computed once, with the claim of whoever asks first. */
  simplified(level: SimplifyLevel, claim: Claim): Promise<Ending<Simplification>> {
    const [input, shared, label] = [{ level }, { safety: this.safety }, `simplify:level=${level}`];
    const ending =
      this.levels.get(level) ??
      this.perform({ job: 'simplify', input, shared, claim, label, properties: [] }).then(
        (run) => run.ending,
      );
    this.levels.set(level, ending);
    return ending;
  }

  progress(): EngineProgress[] {
    return Array.from(this.active)
      .filter(([task]) => task.thread && !task.isStopping)
      .map(([{ progress, seconds }, { label, properties }]) => ({
        engine: label,
        properties,
        ...progress,
        seconds,
      }));
  }

  work(): EngineWork[] {
    return Array.from(this.totals, ([engine, { seconds, statistics }]) => ({
      engine,
      seconds: roundSeconds(seconds),
      statistics,
    }));
  }

  private addToTotals(label: string, { seconds, statistics }: Task): void {
    if (seconds === 0) return;
    const total = this.totals.get(label) ?? { seconds: 0, statistics: {} };
    total.seconds += seconds;
    for (const [name, count] of Object.entries(statistics)) {
      total.statistics[name] = (total.statistics[name] ?? 0) + count;
    }
    this.totals.set(label, total);
  }
}

export const roundSeconds = (seconds: number): number => Math.round(1000 * seconds) / 1000;
