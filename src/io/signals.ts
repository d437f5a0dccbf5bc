/** The signals with which a person or a supervisor asks a program to end. */
export const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

let pendingRelease: NodeJS.Immediate | undefined;

function release(): void {
  clearImmediate(pendingRelease);
  pendingRelease = undefined;
  for (const name of ENDING_SIGNALS) process.off(name, passOn);
}

function passOn(name: NodeJS.Signals): void {
  const isCaughtElsewhere = process.listenerCount(name) > 1;
  release();
  if (!isCaughtElsewhere) process.kill(process.pid, name);
}

/** Puts these signals off until the event loop next turns, so that the caller can clean up. */
export function holdSignals(): void {
  if (pendingRelease) clearImmediate(pendingRelease);
  // In front, it still sees a listener that was added with `once`.
  else for (const name of ENDING_SIGNALS) process.prependListener(name, passOn);
  // Signals are delivered between two rounds of immediates.
  pendingRelease = setImmediate(() => (pendingRelease = setImmediate(release)));
}
