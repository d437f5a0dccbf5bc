import { type Checkpoint, Interrupted } from '../../src/sat/solver.js';

export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Ends the work after `limit` seconds of CPU time. That is a system call, so it is read seldom. */
export function cpuCheckpoint(limit: number, onLook?: (seconds: number) => void): Checkpoint {
  const start = cpuSeconds();
  let nextLook = 0;
  return () => {
    if (performance.now() < nextLook) return;
    nextLook = performance.now() + 5;
    const seconds = cpuSeconds() - start;
    onLook?.(seconds);
    if (seconds > limit) throw new Interrupted('out of time');
  };
}
