import type { Cadical } from 'cadical-wasm';
import { type Lit, type Lits, literalOf, TRUE, variableOf } from '../aig/literal.js';
import { toShiftedDimacs } from './dimacs-literal.js';
import type { Checkpoint, Solver } from './solver.js';

/** CaDiCaL, compiled to WebAssembly. */
export class CadicalSolver implements Solver {
  private variableCount: number = 1;
  private assumed: ReadonlySet<Lit> = new Set();
  private interruption: { readonly cause: unknown } | undefined;

  constructor(
    private readonly cadical: Cadical,
    checkpoint: Checkpoint,
  ) {
    cadical.setTerminate(() => {
      try {
        checkpoint();
      } catch (cause) {
        this.interruption = { cause };
      }
      return this.interruption !== undefined;
    });
    this.addClause([TRUE]);
  }

  newLiteral(): Lit {
    return literalOf(this.variableCount++);
  }

  reserve(count: number): void {
    this.variableCount = Math.max(this.variableCount, count);
  }

  addClause(clause: Lits): void {
    this.cadical.addClause(this.translate(clause));
  }

  solve(assumptions?: Lits, temporaryClause?: Lits): boolean {
    const answer = this.solveWithin(Infinity, assumptions, temporaryClause);
    if (answer === undefined) throw new Error('CaDiCaL stopped without an answer');
    return answer;
  }

  solveWithin(limit: number, assumptions: Lits = [], temporaryClause?: Lits): boolean | undefined {
    if (temporaryClause) this.cadical.constrain(this.translate(temporaryClause));
    this.assumed = new Set(assumptions);
    const status = this.cadical.solve({
      assumptions: this.translate(assumptions),
      conflicts: limit < 2 ** 31 ? limit : -1,
    });
    const { interruption } = this;
    this.interruption = undefined;
    if (interruption) throw interruption.cause;
    return status === 'unknown' ? undefined : status === 'satisfiable';
  }

  value(lit: Lit): boolean {
    // Only for a positive literal do CaDiCaL's versions agree on what the answer means.
    return this.cadical.value(toShiftedDimacs(lit & ~1)) !== ((lit & 1) === 1);
  }

  failed(assumption: Lit): boolean {
    return this.assumed.has(assumption) && this.cadical.failed(toShiftedDimacs(assumption));
  }

  /** CaDiCaL would keep a phase for good, which is more than a hint. */
  preferLiteral(): void {}

  dispose(): void {
    this.cadical.dispose();
  }

  private translate(lits: Lits): number[] {
    const translated: number[] = [];
    for (let i = 0; i < lits.length; i++) {
      this.reserve(variableOf(lits[i]) + 1);
      translated.push(toShiftedDimacs(lits[i]));
    }
    return translated;
  }
}
