import { inputLit, latchLit } from '../aig/netlist.js';
import type { Lit } from '../aig/literal.js';
import { simulate, wordOf } from '../aig/simulate.js';
import type { TransitionSystem } from './transition-system.js';

/**
 * A path: the first state and an input vector for each step, as 0s and 1s. A bug at step k has
 * k + 1 vectors. In a lasso, the state after the last vector equals an earlier one.
 */
export interface Trace {
  readonly initial: Uint8Array;
  readonly inputs: readonly Uint8Array[];
}

/** Steps a system along one path. */
export class Stepper {
  readonly state: Uint8Array;
  private readonly words: Int32Array;

  constructor(
    private readonly system: TransitionSystem,
    initial: Uint8Array,
  ) {
    this.state = initial.slice();
    this.words = new Int32Array(system.aig.size);
  }

  /** Evaluates every signal in the current state under these inputs. */
  evaluate(inputs: Uint8Array): void {
    const { system, state, words } = this;
    for (let i = 0; i < system.inputCount; i++) words[inputLit(i) >> 1] = -inputs[i];
    for (let i = 0; i < system.latchCount; i++) words[latchLit(system, i) >> 1] = -state[i];
    simulate(system.aig, words);
  }

  /** The value of a literal at the last `evaluate`. */
  value(lit: Lit): boolean {
    return wordOf(this.words, lit) !== 0;
  }

  /** Moves to the state that the last `evaluate` leads to. */
  advance(): void {
    const { system, state, words } = this;
    for (let i = 0; i < system.latchCount; i++) state[i] = wordOf(words, system.next[i]) & 1;
  }
}
