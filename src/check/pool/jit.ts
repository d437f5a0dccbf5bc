// V8 11 (Node 20) has no tier between its baseline and its optimising compiler, and at its defaults
// that one takes over a third of a short check's CPU time, again in each thread. So our programs ask
// it to start later and to inline less. The settings hold for the whole process: the library leaves
// its host's alone.

/** Each flag with V8's own value, and ours. */
const FLAGS: readonly (readonly [string, string])[] = [
  ['--interrupt-budget=67584', '--interrupt-budget=250000'],
  ['--max-inlined-bytecode-size-cumulative=920', '--max-inlined-bytecode-size-cumulative=150'],
  ['--turbo-loop-peeling', '--no-turbo-loop-peeling'],
  ['--wasm-tiering-budget=1800000', '--wasm-tiering-budget=8000000'],
];

let isOurs: boolean = false;
let threadsStarted: number = 0;

function setFlags(column: 0 | 1): void {
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  for (const flag of FLAGS) setFlagsFromString(flag[column]);
}

/** Says that the process is one of our programs. Another V8 has other flags. */
export function claimJit(): void {
  isOurs = process.versions.v8.startsWith('11.3.');
}

/**
 * To be called before a thread starts: V8 takes stored bytecode, Node's and ours, only under the flags
 * with which it was made. Returns whether the thread is to call `tuneJit` once it has loaded.
 */
export function prepareJitForThread(): boolean {
  if (isOurs && threadsStarted++ > 0) setFlags(0);
  return isOurs;
}

export const tuneJit = (): void => setFlags(1);
