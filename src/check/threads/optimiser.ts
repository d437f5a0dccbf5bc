// Node 20's V8 optimises code so early and so thoroughly that, in a check of under a second,
// compiling takes a quarter of the CPU time. So it is told to wait longer, and to do less. The flags
// are the whole process's, and while one is changed V8 refuses all saved bytecode: they are put back
// whenever a thread is starting.

const FLAGS = {
  usual: '--ticks-before-optimization=3 --max-inlined-bytecode-size=460 --turbo-loop-peeling',
  frugal: '--ticks-before-optimization=25 --max-inlined-bytecode-size=100 --no-turbo-loop-peeling',
} as const;

/** Counts the threads that are starting. Absent if V8 is to be left alone. */
export type Starting = Int32Array | undefined;

let starting: Starting;
let isFirstThread: boolean = true;

function setFlags(flags: string): void {
  process.getBuiltinModule('node:v8').setFlagsFromString(flags);
}

/** For a program of ours, never for a library's host. Later versions of V8 have other flags. */
export function allowTuning(): void {
  if (process.versions.v8.startsWith('11.3.')) starting = new Int32Array(new SharedArrayBuffer(4));
}

export function beforeThreadStarts(): Starting {
  if (!starting) return undefined;
  Atomics.add(starting, 0, 1);
  if (!isFirstThread) setFlags(FLAGS.usual);
  isFirstThread = false;
  return starting;
}

/** Called on the new thread, with what `beforeThreadStarts` returned. */
export function afterThreadStarts(counter: Starting): void {
  if (counter && Atomics.sub(counter, 0, 1) === 1) setFlags(FLAGS.frugal);
}
