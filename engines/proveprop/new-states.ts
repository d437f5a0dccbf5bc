import { type Lit, type Lits, not, TRUE } from '../../src/aig/literal.js';
import type { Pqe, PqeStream } from '../../src/pqe/pqe.js';
import { FreeLatches } from '../free-latches.js';
import type { Paths } from './paths.js';

/**
 * Takes I1 out of ∃[I0 ∧ I1 ∧ T] for one frame (Proposition 1). With I1 a path loses its first
 * step, so the clauses hold in every state that is reachable earlier, and once the stream has ended
 * they exclude each state that this frame reaches for the first time.
 */
export class NewStates {
  private readonly stream: PqeStream;
  private readonly free: FreeLatches;

  /** `initialAgain` is the literal of I1. States are told apart by `latches` alone. */
  constructor(
    pqe: Pqe,
    private readonly paths: Paths,
    private readonly frame: number,
    initialAgain: Lit,
    latches: Lits,
  ) {
    this.free = new FreeLatches(latches, (latch) => paths.at(frame, latch));
    this.stream = pqe.takeOut({
      take: [[initialAgain]],
      keep: paths.stutteringFirst(frame),
      free: this.free.variables(),
    });
  }

  /**
   * The next clause over the latches. With `parent`, a clause of the frame before, 'done' means only
   * that no state which falsifies it has a new successor left: `parent` has been taken out.
   */
  advance(effort: number, parent: Lits = []): Lit[] | 'done' | 'paused' {
    const { paths, frame } = this;
    // A path that stutters ends in an old state, so only the others need a look.
    const within = paths.moving(frame).concat(paths.violation(frame - 1, parent));
    if (within.includes(not(TRUE))) return 'done';
    const result = this.stream.advance(
      effort,
      within.filter((lit) => lit !== TRUE),
    );
    return typeof result === 'string' ? result : this.free.overLatches(result);
  }

  close(): void {
    this.stream.close();
  }
}

/**
 * Is a clause that holds in the frame before implied by I0 ∧ T in this one too (RemNoise)? Then it
 * shows no new state.
 */
export function isNoise(paths: Paths, frame: number, clause: Lits): boolean {
  return !paths.solver.solve(paths.moving(frame).concat(paths.violation(frame, clause)));
}
