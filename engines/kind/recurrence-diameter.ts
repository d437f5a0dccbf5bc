import { latchLits } from '../../src/aig/netlist.js';
import type { Checkpoint } from '../../src/sat/solver.js';
import type { Solvers } from '../../src/sat/solvers.js';
import type { TransitionSystem } from '../../src/system/transition-system.js';
import { unrollFromReset } from '../unroll-from-reset.js';
import { SimplePath } from './simple-path.js';

/** Longer and longer paths from an initial state on which no state occurs twice. */
export class RecurrenceProbe {
  private readonly extend: (step: number) => boolean;
  readonly dispose: () => void;
  private steps: number = 0;

  constructor(system: TransitionSystem, solvers: Solvers, checkpoint: Checkpoint) {
    const solver = solvers.kernel();
    const unroller = unrollFromReset(system, solver, checkpoint);
    const path = new SimplePath(solver, unroller, latchLits(system));
    this.extend = (step) => {
      for (const lit of system.constraints) solver.addClause([unroller.at(step, lit)]);
      return path.exists(step);
    };
    this.dispose = () => solver.dispose();
  }

  /** Is there such a path of one step more than at the last call? The first asks for one state. */
  grows(): boolean {
    return this.extend(this.steps++);
  }
}

export interface RecurrenceSettings {
  readonly solvers: Solvers;
  readonly checkpoint: Checkpoint;
  readonly maxDepth?: number;
  /** Told of each lower bound. */
  readonly onPath?: (transitions: number) => void;
}

/**
 * The transitions of the longest simple path from an initial state (the chapter's forward
 * reoccurrence radius), or undefined if there are more than `maxDepth`. It is 0 if no path exists.
 */
export function recurrenceDiameter(
  system: TransitionSystem,
  { solvers, checkpoint, maxDepth = Infinity, onPath }: RecurrenceSettings,
): number | undefined {
  const probe = new RecurrenceProbe(system, solvers, checkpoint);
  try {
    let transitions = 0;
    for (; probe.grows(); transitions++) {
      checkpoint();
      onPath?.(transitions);
      if (transitions > maxDepth) return undefined;
    }
    return Math.max(transitions - 1, 0);
  } finally {
    probe.dispose();
  }
}
