// Node 20's V8 optimises code so early that, in a check of under a second, compiling what will never
// run again takes a fifth of the CPU time. So it is told to wait longer. The flag is the whole
// process's, and while it is changed V8 refuses all saved bytecode: it is put back whenever a
// thread is starting.

const TICKS = { usual: 3, patient: 80 } as const;

/** Counts the threads that are starting. Absent if V8 is to be left alone. */
export type Starting = Int32Array | undefined;

let starting: Starting;
let isFirstThread: boolean = true;

function setTicks(ticks: number): void {
  process.getBuiltinModule('node:v8').setFlagsFromString(`--ticks-before-optimization=${ticks}`);
}

/** For a program of ours, never for a library's host. Later versions of V8 have no such flag. */
export function allowTuning(): void {
  if (process.versions.v8.startsWith('11.3.')) starting = new Int32Array(new SharedArrayBuffer(4));
}

export function beforeThreadStarts(): Starting {
  if (!starting) return undefined;
  Atomics.add(starting, 0, 1);
  if (!isFirstThread) setTicks(TICKS.usual);
  isFirstThread = false;
  return starting;
}

/** Called on the new thread, with what `beforeThreadStarts` returned. */
export function afterThreadStarts(counter: Starting): void {
  if (counter && Atomics.sub(counter, 0, 1) === 1) setTicks(TICKS.patient);
}
