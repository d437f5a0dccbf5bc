import type { Circuit } from '../../aiger/circuit.js';
import { certificateFor } from '../../evidence/certificate.js';
import { type CertificateCheck, checkCertificate } from '../../evidence/check-certificate.js';
import type { Model } from '../../evidence/mapping.js';
import type { Solver } from '../../sat/solver.js';
import { type Simplification, wayBack } from '../../simplify/simplify.js';
import type { Proof } from '../../system/proof.js';
import { withBad } from '../../system/transition-system.js';
import { EvidenceError } from '../errors.js';
import type { JobContext } from '../threads/serve.js';
import { type JobInput, solversFor } from './context.js';

export interface CertifyInput extends JobInput {
  /** About the simplified system. */
  readonly proof: Proof;
  readonly goals: readonly number[];
}

export interface CertifiedModel {
  readonly model: Model;
  readonly certificate: Circuit;
}

/** Checks a certificate with a solver that is not our own. */
export async function checkIndependently(
  input: JobInput,
  { model, certificate }: CertifiedModel,
  job: JobContext,
): Promise<CertificateCheck> {
  const solvers = solversFor(input, job);
  if (!input.hasSatSolver) await solvers.loadCadical();
  const createSolver = (): Solver => solvers.external() ?? solvers.cadical();
  return checkCertificate(model, certificate, createSolver, { oneShot: input.hasSatSolver });
}

/** Checks the proof on the user's circuit. */
export async function certify(
  input: CertifyInput,
  { simplification }: { readonly simplification: Simplification },
  job: JobContext,
): Promise<void> {
  const { original } = simplification;
  const model = withBad(
    original,
    input.goals.map((goal) => original.bad[goal]),
  );
  const certificate = certificateFor(model, wayBack(simplification).liftProof(input.proof));
  const check = await checkIndependently(input, { model, certificate }, job);
  if (!check.valid) throw new EvidenceError(`the proof is invalid: ${check.reason}`);
}
