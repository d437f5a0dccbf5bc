// Checks a user's certificate on a worker thread. This thread stays free to keep the timeout, hear
// signals and end an outside solver.
import type { CertificateCheck } from '../evidence/check-certificate.js';
import type { CertifiedModel } from './jobs/certify.js';
import type { JobInput } from './jobs/context.js';
import type { Jobs } from './jobs/jobs.js';
import { schedulerFor, watchLimits } from './limits.js';
import { settingsOf } from './settings.js';
import { OUT_OF_MEMORY } from './threads/messages.js';
import type { CheckOptions } from './types.js';

/** The failures that are not ours, by the names of their errors. */
const EXCUSES: readonly string[] = [OUT_OF_MEMORY, 'ExternalSolverError'];

/** A string says why there is no answer: `timeout`, `interrupted`, or how the solver failed. */
export async function runCertificateCheck(
  subject: CertifiedModel,
  options: Pick<CheckOptions, 'satSolver' | 'timeout' | 'signal'>,
  began: number,
): Promise<CertificateCheck | string> {
  const settings = await settingsOf({ ...options, jobs: 1 });
  const input: JobInput = { seed: settings.seed, hasSatSolver: settings.satSolver !== undefined };
  const scheduler = schedulerFor(settings);
  const limits = watchLimits(settings, began);
  limits.ending.addEventListener('abort', () => scheduler.stopAll());
  if (limits.ending.aborted) scheduler.stopAll();
  const ending = await scheduler.submit<CertificateCheck>(
    { name: 'checkCertificate' satisfies keyof Jobs, input, shared: { ...subject } },
    { share: 1, notBefore: 0 },
  ).ending;
  limits.release();
  await scheduler.close();
  if (ending.kind === 'done') return ending.result;
  if (ending.kind === 'stopped') return limits.ending.reason;
  if (EXCUSES.includes(ending.name)) return ending.message;
  throw new Error(`the check of the certificate failed: ${ending.message}`);
}
