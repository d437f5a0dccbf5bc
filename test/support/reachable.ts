import { optionsFor } from '../../engines/engine.js';
import { stepsByDepth } from './explicit-state.js';
import { solvers } from './run-engine.js';

/** Breadth-first search: the fewest transitions to each state in which a path can be. */
export function distances(system): Map<number, number> {
  const found = new Map<number, number>();
  stepsByDepth(system).forEach((layer, depth) => {
    for (const { state } of layer) if (!found.has(state)) found.set(state, depth);
  });
  return found;
}

/** Is a literal of one of the system's latches true in the state? */
export const holdsIn = (system, state: number) => (lit: number) =>
  ((state >> ((lit >> 1) - 1 - system.inputCount)) & 1) !== (lit & 1);

/** A context for driving the parts of an engine by hand. */
export const contextFor = (engine, options = {}) => ({
  seed: 0,
  maxDepth: Infinity,
  options: optionsFor(engine, options),
  solvers,
  checkpoint: () => {},
  statistics: {} as Record<string, number>,
  report: () => {},
});
