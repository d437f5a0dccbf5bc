// Takes the registry's place in the worker of faults.test.ts.
import { ic3 } from '../../engines/ic3/ic3.js';
import { proofFromClauses } from '../../src/system/proof.js';

const sleep = (milliseconds) =>
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

function forEver(context, step) {
  for (;;) {
    step();
    sleep(2);
    context.checkpoint();
  }
}

const RUNS = {
  ic3: ic3.run,
  throws() {
    throw new Error('planted');
  },
  dies(_, context) {
    context.report({ bound: 4 });
    process.exit(1);
  },
  hangs: () => sleep(Infinity),
  idles: (_, context) => forEver(context, () => context.report({ bound: 1 })),
  hoards(_, context) {
    const hoard = [];
    forEver(context, () => hoard.push(new Uint8Array(2 ** 20).fill(1)));
  },
  /** Counts how many are busy, how many have been at most, and how many have started. */
  counts(_, { options: { counters }, checkpoint }) {
    Atomics.add(counters, 2, 1);
    for (let left = 20; left > 0; left -= Atomics.load(counters, 2) === 3 ? 1 : 0) {
      const busy = Atomics.add(counters, 0, 1) + 1;
      if (busy > counters[1]) counters[1] = busy;
      sleep(5);
      Atomics.sub(counters, 0, 1);
      checkpoint();
    }
    return { verdict: 'unknown' };
  },
  invents: ({ latchCount, inputCount }) => ({
    verdict: 'unsafe',
    trace: { initial: new Uint8Array(latchCount), inputs: [new Uint8Array(inputCount)] },
  }),
  pretends: (system) => ({ verdict: 'safe', proof: proofFromClauses(system, []) }),
  asserts: () => ({ verdict: 'safe' }),
};

export const loadEngine = async (name) => ({ ...ic3, run: RUNS[name] });
