// Sweeping across steps (Kuehlmann, ICCAD 2004), for constants only. A control signal that cannot be
// active yet, such as the write enable of a FIFO's later slots, is proved constant in that step, and
// the unroller folds away what it guards. The paper also merges pairs, which seldom repays its cost.
import { FALSE, type Lit, literalOf, NONE, not, TRUE } from '../../src/aig/literal.js';
import { Random } from '../../src/aig/random.js';
import { wordOf } from '../../src/aig/simulate.js';
import type { Solver } from '../../src/sat/solver.js';
import { RandomWalk } from '../../src/simplify/random-walk.js';
import type { GateCnf } from '../../src/system/gate-cnf.js';
import type { TransitionSystem } from '../../src/system/transition-system.js';
import type { Sweeper } from '../../src/system/unroller.js';
import type { EngineContext } from '../engine.js';

const LEAST_READERS: number = 4;
const CONFLICTS_A_GATE: number = 100;
/** The propagations that it may spend, for each of these. */
const CREDIT = { ofSearch: 0.1, ofUnrolledVariable: 0.2, ofFoldedReader: 100 } as const;

function countReaders({ size, firstGate, starts, clauses }: GateCnf): Int32Array {
  const readers = new Int32Array(size);
  const lastReader = new Int32Array(size);
  for (let v = firstGate; v < size; v++) {
    for (let at = starts[v]; at < starts[v + 1]; at += clauses[at] + 1) {
      for (let i = at + clauses[at]; i > at + 1; i--) {
        if (lastReader[clauses[i] >> 1] !== v) readers[clauses[i] >> 1]++;
        lastReader[clauses[i] >> 1] = v;
      }
    }
  }
  return readers;
}

/** Random paths propose the constants, and the search's own solver, which is a kernel's, proves them. */
export class ConstantSweeper implements Sweeper {
  private readonly walk: RandomWalk;
  // By variable of the clauses.
  private readonly readers: Int32Array;
  /** Its literal in the system, or NONE if it is not worth a query. */
  private readonly signals: Int32Array;
  /** A gate that has once been free is seldom constant again soon. */
  private readonly restsUntil: Int32Array;
  private step: number = 0;
  private earned: number = 0;
  private spent: number = 0;
  /** The search's propagations before this step, once they have been asked for. */
  private searched: number | undefined;

  constructor(
    system: TransitionSystem,
    cnf: GateCnf,
    private readonly solver: Solver,
    private readonly context: EngineContext,
  ) {
    this.walk = new RandomWalk(system, new Random(context.seed));
    this.readers = countReaders(cnf);
    this.restsUntil = new Int32Array(cnf.size);
    this.signals = new Int32Array(cnf.size).fill(NONE);
    for (let v = 0; v < cnf.image.length; v++) {
      const lit = cnf.image[v];
      if (lit !== NONE && this.readers[lit >> 1] >= LEAST_READERS)
        this.signals[lit >> 1] = literalOf(v) ^ (lit & 1);
    }
  }

  beginStep(step: number): void {
    if (step === 0) this.walk.restart('initial');
    else this.walk.step();
    this.step = step;
    this.earned += CREDIT.ofUnrolledVariable * this.signals.length;
    this.searched = undefined;
  }

  suspected(gate: number): Lit {
    if (this.signals[gate] === NONE || this.restsUntil[gate] > this.step) return NONE;
    const word = wordOf(this.walk.words, this.signals[gate]);
    if (word !== 0 && word !== -1) return NONE;
    this.searched ??= this.propagations() - this.spent;
    if (this.spent > this.earned + CREDIT.ofSearch * this.searched) return NONE;
    return word === 0 ? FALSE : TRUE;
  }

  proves(gate: number, lit: Lit): boolean {
    const before = this.propagations();
    const holds = this.solver.solveWithin(CONFLICTS_A_GATE, [not(lit)]) === false;
    if (holds) {
      const { statistics } = this.context;
      statistics.swept = (statistics.swept ?? 0) + 1;
      this.solver.addClause([lit]);
      this.earned += CREDIT.ofFoldedReader * this.readers[gate];
    } else this.restsUntil[gate] = 2 * this.step + 8;
    this.spent += this.propagations() - before;
    return holds;
  }

  private propagations(): number {
    return this.context.solvers.statistics().propagations;
  }
}
