import type { Lit } from '../../src/aig/literal.js';
import { latchLit } from '../../src/aig/netlist.js';
import { addMonitor } from '../../src/system/monitor.js';
import { addStuttering, type Stuttering } from '../../src/system/stuttering.js';
import { compose } from '../../src/system/transformation.js';
import type { TransitionSystem } from '../../src/system/transition-system.js';

/** The kind of system that the paper assumes: it stutters, and P is one clause over the state. */
export interface Monitored extends Stuttering {
  readonly monitor: Lit;
}

export function monitored(system: TransitionSystem): Monitored {
  const watched = addMonitor(system);
  const stuttering = addStuttering(watched.system);
  const monitor = latchLit(stuttering.system, system.latchCount);
  return { ...compose(watched, stuttering), moves: stuttering.moves, monitor };
}
