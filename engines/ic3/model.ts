import { imageOf, type Lit, NONE, not } from '../../src/aig/literal.js';
import { latchLit } from '../../src/aig/netlist.js';
import type { ConeSolver, GateLibrary } from '../../src/sat/cone-solver.js';
import { encodeCompactly } from '../../src/simplify/eliminate-variables.js';
import { defineGates, encodedLit } from '../../src/system/gate-cnf.js';
import { initialCube, type TransitionSystem } from '../../src/system/transition-system.js';
import type { EngineContext } from '../engine.js';
import type { Cube } from './cube.js';

/** One step of the system as clauses. Inputs and latches have the system's own literals. */
export class Model {
  readonly bad: Lit;
  readonly constraints: readonly Lit[];
  readonly initial: Cube;
  readonly variableCount: number;
  private readonly library: GateLibrary;
  private readonly nextLits: Int32Array;
  /** By literal: is it false in every initial state? */
  private readonly isNeverInitial: Uint8Array;

  constructor(
    readonly system: TransitionSystem,
    context: EngineContext,
  ) {
    const cnf = encodeCompactly(system, context.checkpoint);
    this.variableCount = cnf.size;
    this.library = context.solvers.gateLibrary();
    defineGates(this.library, cnf);
    this.bad = encodedLit(cnf, system.bad[0]);
    this.constraints = system.constraints.map((lit) => encodedLit(cnf, lit));
    this.nextLits = new Int32Array(cnf.size).fill(NONE);
    system.next.forEach(
      (lit, i) => (this.nextLits[latchLit(system, i) >> 1] = encodedLit(cnf, lit)),
    );
    this.initial = initialCube(system);
    this.isNeverInitial = new Uint8Array(2 * cnf.size);
    for (const lit of this.initial) this.isNeverInitial[not(lit)] = 1;
  }

  /** The literal that says whether a latch literal holds in the next state. */
  next(lit: Lit): Lit {
    return imageOf(this.nextLits, lit);
  }

  excludesInitial(lit: Lit): boolean {
    return this.isNeverInitial[lit] === 1;
  }

  hasInitialState(cube: Cube): boolean {
    for (const lit of cube) if (this.isNeverInitial[lit]) return false;
    return true;
  }

  /** A solver that knows the gates, and not the constraints. */
  createSolver(): ConeSolver {
    const solver = this.library.createSolver();
    solver.reserve(this.variableCount);
    return solver;
  }

  dispose(): void {
    this.library.dispose();
  }
}
