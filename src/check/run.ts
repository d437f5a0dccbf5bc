// One run, from the user's options to the verdicts. This thread only keeps time and books.
import type { Circuit } from '../aiger/circuit.js';
import { indexOfId } from '../evidence/property-id.js';
import { InputError } from '../io/input-error.js';
import { systemOf, withBad } from '../system/transition-system.js';
import { tidyTraces } from './evidence.js';
import { type Goal, goalsOf } from './goals.js';
import { Ledger } from './ledger.js';
import { schedulerFor, watchLimits } from './limits.js';
import { entriesFor } from './plan.js';
import type { Run } from './race.js';
import { Search } from './search.js';
import { type Settings, settingsOf } from './settings.js';
import type { Scheduler } from './threads/scheduler.js';
import type { CheckOptions, PropertyResult, Summary, Verdict } from './types.js';
import { Workshop } from './workshop.js';

export interface Source {
  /** What messages call it. */
  readonly name: string;
  /** The signal aborts when the run is to end. */
  load(signal: AbortSignal): Circuit | Promise<Circuit>;
}

export interface FinishedRun {
  readonly circuit: Circuit;
  readonly summary: Summary;
  readonly ledger: Ledger;
  /** Resolves when no thread or child process is left. */
  readonly closed: Promise<void>;
}

const PROGRESS_MILLISECONDS: number = 100;

function overallVerdict(results: readonly PropertyResult[]): Verdict {
  if (results.some(({ verdict }) => verdict === 'unsafe')) return 'unsafe';
  return results.every(({ verdict }) => verdict === 'safe') ? 'safe' : 'unknown';
}

/** Refuses, before any search, what cannot be done for one of the goals. */
function checkGoals(goals: readonly Goal[], settings: Settings): void {
  for (const goal of goals.filter(({ liveness }) => liveness)) {
    entriesFor(goal, settings.jobs, settings);
    if (!settings.certify) continue;
    throw new InputError(`a proof of ${goal.id} cannot be certified: only safety properties can`);
  }
}

function warningsOf({ workshop, ledger, settings }: Run): string[] {
  const warnings = [...workshop.warnings];
  if (ledger.isVacuous) warnings.push('the proof is vacuous: the constraints allow no first step');
  for (const { id, provedBy, result, liveness } of ledger.goals) {
    if (provedBy && !result) {
      warnings.push(`${provedBy.engine} proved ${id}, but no invariant was found to certify it`);
    } else if (liveness && result?.verdict === 'safe' && settings.certificate) {
      warnings.push(`${id} has no certificate: only safety properties do`);
    }
  }
  return warnings;
}

async function search(run: Run, scheduler: Scheduler, ending: AbortSignal): Promise<void> {
  const { onProgress } = run.settings;
  const searching = new Search(run);
  ending.addEventListener('abort', () => {
    searching.stop();
    scheduler.stopAll();
  });
  let ticker: NodeJS.Timeout | undefined;
  try {
    await new Promise<void>((resolve, reject) => {
      const tick = (): void => {
        try {
          onProgress?.(run.workshop.progress());
        } catch (error) {
          reject(error);
        }
      };
      if (onProgress) ticker = setInterval(tick, PROGRESS_MILLISECONDS);
      searching.start().then(resolve, reject);
    });
  } finally {
    clearInterval(ticker);
    searching.stop();
  }
}

/** `began`, on the clock of `performance`, is when the timeout started to count. */
export async function runCheck(
  source: Source,
  options: CheckOptions,
  began: number = performance.now(),
): Promise<FinishedRun> {
  const settings = await settingsOf(options);
  const scheduler = schedulerFor(settings);
  const { ending, release } = watchLimits(settings, began);
  try {
    scheduler.warmUp();
    const circuit = await source.load(ending);
    const goals = await goalsOf(circuit, source.name, settings);
    checkGoals(goals, settings);
    const bad = goals.filter((goal) => !goal.liveness).map(({ id }) => circuit.bad[indexOfId(id)]);
    const workshop = new Workshop(scheduler, settings, withBad(circuit, bad));
    const ledger = new Ledger(goals, settings, began);
    const run = { system: systemOf(circuit), settings, workshop, ledger };
    if (!ending.aborted) await search(run, scheduler, ending);

    const closed = scheduler.close();
    await tidyTraces(circuit, goals, began + 1000 * settings.timeout);
    const properties = ledger.results(ending.reason);
    const summary = {
      verdict: overallVerdict(properties),
      seconds: ledger.seconds,
      properties,
      engines: workshop.work(),
      warnings: warningsOf(run),
    };
    return { circuit, summary, ledger, closed };
  } catch (error) {
    await scheduler.close();
    throw error;
  } finally {
    release();
  }
}
