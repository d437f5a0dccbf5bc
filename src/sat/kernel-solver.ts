import { FALSE, type Lit, type Lits, literalOf, TRUE, variableOf } from '../aig/literal.js';
import type { Address, KernelInstance } from './kernel-instance.js';
import type { Solver } from './solver.js';

const SATISFIABLE: number = 10;
const UNSATISFIABLE: number = 20;
const UNLIMITED: number = 0x7fffffff;
const NO_LITS: Lits = [];

/** A solver in our WebAssembly kernel. */
export class KernelSolver implements Solver {
  protected address: Address;
  /** See `ConeSolver.solveLoosely`. */
  protected looseConflicts: number = 0;
  private variableCount: number = 1;
  private capacity: number = 1;
  private assumedFalse: boolean = false;

  constructor(
    protected readonly kernel: KernelInstance,
    definitions: Address = 0,
  ) {
    this.address = kernel.exports.createSolver(definitions);
  }

  newLiteral(): Lit {
    return literalOf(this.variableCount++);
  }

  reserve(count: number): void {
    if (count > this.variableCount) this.variableCount = count;
  }

  addClause(clause: Lits): void {
    const buffer = this.kernel.transfer(clause.length);
    let largest = 0;
    for (let i = 0; i < clause.length; i++) largest = Math.max(largest, (buffer[i] = clause[i]));
    this.mention(largest);
    this.kernel.exports.addClause(this.address, clause.length);
  }

  solve(assumptions: Lits = NO_LITS, temporaryClause?: Lits): boolean {
    for (;;) {
      const answer = this.solveWithin(UNLIMITED - 1, assumptions, temporaryClause);
      if (answer !== undefined) return answer;
    }
  }

  solveWithin(
    conflicts: number,
    assumptions: Lits = NO_LITS,
    temporaryClause?: Lits,
  ): boolean | undefined {
    const clause = temporaryClause ?? NO_LITS;
    const buffer = this.kernel.transfer(assumptions.length + clause.length);
    let count = 0;
    let largest = 0;
    this.assumedFalse = false;
    for (let i = 0; i < assumptions.length; i++) {
      const lit = assumptions[i];
      if (lit > TRUE) largest = Math.max(largest, (buffer[count++] = lit));
      else if (lit === FALSE) this.assumedFalse = true;
    }
    if (this.assumedFalse) return false;
    for (let i = 0; i < clause.length; i++) {
      largest = Math.max(largest, (buffer[count + i] = clause[i]));
    }
    this.mention(largest);
    const clauseLength = temporaryClause ? clause.length : -1;
    const budget = Math.min(conflicts, UNLIMITED - 1);
    const answer = this.kernel.exports.solve(
      this.address,
      count,
      clauseLength,
      budget,
      this.looseConflicts,
    );
    if (answer === SATISFIABLE || answer === UNSATISFIABLE) return answer === SATISFIABLE;
    this.kernel.rethrowInterruption();
    return undefined;
  }

  value(lit: Lit): boolean {
    return this.kernel.exports.value(this.address, lit) !== 0;
  }

  failed(assumption: Lit): boolean {
    if (this.assumedFalse) return assumption === FALSE;
    return this.kernel.exports.failed(this.address, assumption) !== 0;
  }

  preferLiteral(lit: Lit): void {
    this.mention(lit);
    this.kernel.exports.preferLiteral(this.address, lit);
  }

  dispose(): void {
    if (this.address !== 0) this.kernel.exports.disposeSolver(this.address);
    this.address = 0;
  }

  /** Makes room in the kernel for every literal up to this one. */
  protected mention(lit: Lit): void {
    // The kernel checks nothing: an address of 0 would corrupt the other solvers.
    if (this.address === 0) throw new Error('the solver has been disposed of');
    this.reserve(variableOf(lit) + 1);
    if (this.variableCount <= this.capacity) return;
    this.kernel.exports.reserveVariables(this.address, this.variableCount);
    this.capacity = this.kernel.exports.variableCapacity(this.address);
  }
}
