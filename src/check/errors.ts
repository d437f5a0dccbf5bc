/** Our own evidence did not stand up. That ends the run: it is never turned into a verdict. */
export class EvidenceError extends Error {
  override readonly name: string = 'EvidenceError';
}
