import { type Checkpoint, Interrupted } from '../../src/sat/solver.js';

export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Ends the work after `limit` seconds of CPU time. That is a system call, so it is read seldom. */
export function cpuCheckpoint(limit: number): Checkpoint {
  const deadline = cpuSeconds() + limit;
  let nextLook = 0;
  return () => {
    if (performance.now() < nextLook) return;
    nextLook = performance.now() + 5;
    if (cpuSeconds() > deadline) throw new Interrupted('out of time');
  };
}
