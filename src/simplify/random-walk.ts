import { TRUE } from '../aig/literal.js';
import type { Random } from '../aig/random.js';
import { simulate, wordOf } from '../aig/simulate.js';
import type { TransitionSystem } from '../system/transition-system.js';

/** Walks 32 paths at once under random inputs. */
export class RandomWalk {
  /** The value of every variable in the current step. */
  readonly words: Int32Array;
  private readonly successor: Int32Array;
  private readonly firstLatch: number;

  constructor(
    private readonly system: TransitionSystem,
    private readonly random: Random,
  ) {
    this.words = new Int32Array(system.aig.size);
    this.successor = new Int32Array(system.latchCount);
    this.firstLatch = 1 + system.inputCount;
  }

  restart(start: 'initial' | 'anywhere'): void {
    this.system.reset.forEach((reset, i) => {
      const isFixed = start === 'initial' && reset <= TRUE;
      this.words[this.firstLatch + i] = isFixed ? -reset : this.random.word();
    });
    this.drawInputs();
  }

  /** Overwrites the first variables, from the constant on, and evaluates the gates. */
  jumpTo(leaves: Int32Array): void {
    this.words.set(leaves);
    simulate(this.system.aig, this.words);
  }

  /** A path whose inputs broke a constraint stays where it is, so every state is reachable. */
  step(inputs?: Int32Array): void {
    const { system, words, successor, firstLatch } = this;
    let legal = -1;
    for (const lit of system.constraints) legal &= wordOf(words, lit);
    for (let i = 0; i < system.latchCount; i++) {
      successor[i] = (wordOf(words, system.next[i]) & legal) | (words[firstLatch + i] & ~legal);
    }
    words.set(successor, firstLatch);
    if (inputs) this.jumpTo(inputs);
    else this.drawInputs();
  }

  private drawInputs(): void {
    const { words, random } = this;
    // Some paths lean to 0 and some to 1, or a reset input would keep them all near the start.
    for (let v = 1; v < this.firstLatch; v++) {
      const lean = random.word() | random.word() | random.word();
      words[v] = (random.word() & ~(lean & 0xff)) | (lean & 0xf00);
    }
    simulate(this.system.aig, words);
  }
}
