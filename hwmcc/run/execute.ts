import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../src/io/input-error.js';
import type { Entrant, Job, Plan, Result, Usage } from '../model.js';
import { latchworkVersion } from '../plan/builds.js';
import { scratchOf } from '../store/run-folder.js';
import { type Adapter, type Attempt, type Reading, undecided } from './adapter.js';
import { type Judgement, judgeEvidence } from './evidence.js';
import { latchworkAdapter } from './latchwork-adapter.js';
import { describeMachine } from './machine.js';
import { measure } from './measure.js';
import { abcAdapter, toolAdapter } from './outside-adapters.js';

const ADAPTERS: Readonly<Record<Entrant['kind'], Adapter>> = {
  latchwork: latchworkAdapter,
  abc: abcAdapter,
  tool: toolAdapter,
};

const NO_USAGE: Usage = { wallSeconds: 0, cpuSeconds: 0, peakMegabytes: 0 };

async function solve(attempt: Attempt): Promise<Reading & Usage> {
  const adapter = ADAPTERS[attempt.entrant.kind];
  const launch = await adapter.prepare(attempt);
  if ('status' in launch) return { ...launch, ...NO_USAGE };
  const { timeout, memory } = attempt.plan.settings;
  const limits = {
    seconds: timeout + (launch.grace ?? 0),
    megabytes: memory,
    signal: attempt.signal,
  };
  const measurement = await measure(launch.command, launch.folder, limits);
  const { exceeded, usage } = measurement;
  if (exceeded) return { ...undecided(exceeded), ...usage };
  const reading = adapter.read(measurement);
  const isLate = usage.wallSeconds > timeout && ['solved', 'unknown'].includes(reading.status);
  return { ...reading, ...(isLate && { status: 'timeout' }), ...usage };
}

/** Where kept evidence goes. The number keeps apart engines whose names differ only in signs. */
export function evidencePath(folder: string, plan: Plan, job: Job, verdict: string): string {
  const { instance, entrant, index } = job;
  const engine = `${1 + (index % plan.entrants.length)}-${entrant.name.replaceAll(/[^\w.=-]+/g, '-')}`;
  const name = `${instance.property ?? 'all'}.${verdict === 'unsafe' ? 'aiw' : 'aig'}`;
  return join(folder, 'evidence', engine.slice(0, 100), instance.circuit, name);
}

function resultOf(
  { instance, entrant }: Job,
  outcome: Reading & Usage,
  judgement: Judgement,
): Result {
  const { circuit, property } = instance;
  const stamp = { machine: describeMachine(), finished: new Date().toISOString() };
  return { circuit, property, engine: entrant.name, ...outcome, ...judgement, ...stamp };
}

export const cancelled = (job: Job): Result =>
  resultOf(job, { ...undecided('cancelled'), ...NO_USAGE }, { evidence: 'none' });

/** Runs one job and checks its evidence. Throws if aborted, so that nothing half done is recorded. */
export async function execute(
  folder: string,
  plan: Plan,
  job: Job,
  signal: AbortSignal,
): Promise<Result> {
  mkdirSync(scratchOf(folder), { recursive: true });
  const scratch = resolve(mkdtempSync(join(scratchOf(folder), `${job.index}-`)));
  const [witness, certificate] = [join(scratch, 'witness.aiw'), join(scratch, 'certificate.aig')];
  const circuit = join(plan.root, job.instance.circuit);
  const attempt = { ...job, plan, circuit, scratch, witness, certificate, signal };
  try {
    const outcome = await solve(attempt);
    const judgement = await judgeEvidence(attempt, outcome);
    if (latchworkVersion() !== plan.settings.latchwork) {
      throw new InputError(
        'Latchwork was rebuilt during the run: results of two builds are not mixed',
      );
    }
    if (plan.keepEvidence || judgement.evidence === 'invalid') {
      for (const [file, verdict] of [
        [witness, 'unsafe'],
        [certificate, 'safe'],
      ]) {
        if (!existsSync(file)) continue;
        const target = evidencePath(folder, plan, job, verdict);
        mkdirSync(dirname(target), { recursive: true });
        renameSync(file, target);
      }
    }
    const result = resultOf(job, outcome, judgement);
    return {
      ...result,
      note: result.note?.replaceAll(`${scratch}/`, '').replaceAll(circuit, result.circuit),
    };
  } finally {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  }
}
