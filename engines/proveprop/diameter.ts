import type { Lit, Lits } from '../../src/aig/literal.js';
import { latchLits } from '../../src/aig/netlist.js';
import { addStuttering } from '../../src/system/stuttering.js';
import { initialCube, type TransitionSystem, withBad } from '../../src/system/transition-system.js';
import { type PqeEngineContext, pqeFor } from '../pqe-backend.js';
import { isNoise, NewStates } from './new-states.js';
import { Paths } from './paths.js';

const EFFORT_NEAR_PARENT: number = 64;

/**
 * The most transitions that any reachable state needs, by Proposition 1 of the ProveProp paper: the
 * last frame in which I1 is not redundant. A state counts if a path can meet the constraints in it.
 * `onLowerBound` hears of each frame that turns out to have a new state.
 */
export function reachabilityDiameter(
  system: TransitionSystem,
  context: PqeEngineContext,
  onLowerBound?: (transitions: number) => void,
): number {
  const stuttering = addStuttering(withBad(system, []));
  const paths = new Paths(stuttering, 'initial', context);
  const pqe = pqeFor(paths.formula, context);
  const initialAgain = paths.all(paths.allAt(1, initialCube(stuttering.system)));
  const allLatches = latchLits(stuttering.system);
  const ownLatches = allLatches.slice(0, system.latchCount);

  /** A clause that shows a new state. The successors of the last frame's are the likeliest. */
  function findNewState(frame: number, latches: Lits, parent: Lits): Lit[] | undefined {
    const stream = new NewStates(pqe, paths, frame, initialAgain, latches);
    try {
      for (let near = parent.length > 0; ;) {
        const result = near ? stream.advance(EFFORT_NEAR_PARENT, parent) : stream.advance(Infinity);
        if (typeof result !== 'string') {
          if (!isNoise(paths, frame, result)) return result;
        } else if (near) near = false;
        else return undefined;
      }
    } finally {
      stream.close();
    }
  }

  try {
    let diameter = 0;
    let parent: Lits = [];
    for (let frame = 1; ; frame++) {
      let clause = findNewState(frame, ownLatches, parent);
      if (clause) {
        diameter = frame;
        onLowerBound?.(frame);
      }
      // Reset functions add a latch, with which an old state of the circuit can have new successors.
      else if (allLatches.length > ownLatches.length)
        clause = findNewState(frame, allLatches, parent);
      if (!clause) return diameter;
      parent = clause;
    }
  } finally {
    pqe.dispose();
    paths.dispose();
  }
}
