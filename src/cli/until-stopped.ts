// Ctrl-C for commands that work on the main thread, where no signal handler gets a turn.
import { runInNewContext } from 'node:vm';
import { errorCode } from '../io/system-error.js';
import { Interrupted } from '../sat/solver.js';

export type Stop = 'timeout' | 'interrupted';

export const STOP_TEXT: Readonly<Record<Stop, string>> = {
  timeout: 'out of time',
  interrupted: 'interrupted',
};

/** npm and `timeout` deliver a signal twice, and the copy must not end the process. */
const ECHO_MILLISECONDS: number = 200;

/** False if Ctrl-C cut it off. */
function runBreakably(work: () => void): boolean {
  try {
    runInNewContext('work()', { work }, { breakOnSigint: true, displayErrors: false });
    return true;
  } catch (error) {
    if (errorCode(error) === 'ERR_SCRIPT_EXECUTION_INTERRUPTED') return false;
    throw error;
  }
}

/**
 * Runs `work`, and says what stopped it early, if anything did. Ctrl-C cuts it off anywhere and skips
 * its `finally` blocks: keep the results that it has handed out, and use none of its solvers again.
 */
export function untilStopped(work: () => void): Stop | undefined {
  let stop: Stop | undefined = 'interrupted';
  // The outer call is still listening when the echo comes.
  runBreakably(() => {
    try {
      if (runBreakably(work)) stop = undefined;
      else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ECHO_MILLISECONDS);
    } catch (error) {
      if (!(error instanceof Interrupted)) throw error;
      stop = 'timeout';
    }
  });
  return stop;
}
