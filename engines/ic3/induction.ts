import { type Lit, not } from '../../src/aig/literal.js';
import type { ConeSolver } from '../../src/sat/cone-solver.js';
import type { Cube } from './cube.js';
import { FOREVER, type Frames } from './frames.js';
import type { Model } from './model.js';

/**
 * The queries on frames. A cube's literals may come in any order, and cores prefer the first.
 *
 * A loose query may find a state that the frame's lemmas exclude only by case analysis. That costs
 * a literal that could have gone, or an obligation that is blocked at once, and never a verdict.
 */
export class Induction {
  /** The solver of the last query, with its model or core. */
  solver!: ConeSolver;
  /** What the last query asked of the step. */
  readonly targets: Lit[] = [];
  private readonly clause: Lit[] = [];
  private readonly assumptions: Lit[] = [];

  constructor(
    private readonly model: Model,
    private readonly frames: Frames,
    private readonly isLoose: boolean = false,
  ) {}

  hasBadState(level: number): boolean {
    this.targets.length = 1;
    this.targets[0] = this.model.bad;
    return this.hasStep(level, undefined, this.isLoose);
  }

  /**
   * Does no step lead into the cube from the frame before `level`? With `strengthen`, steps from
   * the cube itself do not count. Without it the answer is exact, as finding a fixpoint needs.
   */
  isBlocked(cube: Cube, level: number, strengthen: boolean = true): boolean {
    const { targets, clause, model } = this;
    targets.length = clause.length = cube.length;
    for (let i = 0; i < cube.length; i++) {
      targets[i] = model.next(cube[i]);
      clause[i] = not(cube[i]);
    }
    const from = level === FOREVER ? level : level - 1;
    return !this.hasStep(from, strengthen ? clause : undefined, strengthen && this.isLoose);
  }

  /** After true: the part of the cube that the proof used, in order, still without initial states. */
  core(cube: Cube): Lit[] {
    const { model, solver } = this;
    const core = cube.filter((lit) => solver.failed(model.next(lit)));
    if (!model.hasInitialState(core)) return core;
    const keeper = cube.find((lit) => model.excludesInitial(lit));
    return cube.filter((lit) => lit === keeper || solver.failed(model.next(lit)));
  }

  private hasStep(level: number, clause: Cube | undefined, isLoose: boolean): boolean {
    const { assumptions, targets } = this;
    const { constraints } = this.model;
    this.solver = this.frames.solverAt(level);
    if (!isLoose) return this.solver.solve(targets, clause);
    // The solver has the constraints already, but justifies only what is assumed.
    assumptions.length = targets.length + constraints.length;
    for (let i = 0; i < targets.length; i++) assumptions[i] = targets[i];
    for (let i = 0; i < constraints.length; i++) assumptions[targets.length + i] = constraints[i];
    return this.solver.solveLoosely(assumptions, clause);
  }
}
