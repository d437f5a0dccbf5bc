import { type Lit, not } from '../../src/aig/literal.js';
import type { ConeSolver } from '../../src/sat/cone-solver.js';
import type { Cube } from './cube.js';
import { FOREVER, type Frames } from './frames.js';
import type { Model } from './model.js';

/** Asks whether a cube is inductive relative to a frame. Its literals may come in any order. */
export class Induction {
  /** The solver of the last query, with its model or core. */
  solver!: ConeSolver;
  /** The last query's cube in the next state. */
  readonly targets: Lit[] = [];
  private readonly clause: Lit[] = [];

  constructor(
    private readonly model: Model,
    private readonly frames: Frames,
  ) {}

  /** Does no step lead from the frame before `level`, outside the cube, into it? */
  isBlocked(cube: Cube, level: number, strengthen: boolean = true): boolean {
    const { targets, clause, model } = this;
    targets.length = clause.length = cube.length;
    for (let i = 0; i < cube.length; i++) {
      targets[i] = model.next(cube[i]);
      clause[i] = not(cube[i]);
    }
    this.solver = this.frames.solverAt(level === FOREVER ? level : level - 1);
    return !this.solver.solve(targets, strengthen ? clause : undefined);
  }

  /** After true: the part of the cube that the proof used, in order, still without initial states. */
  core(cube: Cube): Lit[] {
    const { model, solver } = this;
    const core = cube.filter((lit) => solver.failed(model.next(lit)));
    if (!model.hasInitialState(core)) return core;
    const keeper = cube.find((lit) => model.excludesInitial(lit));
    return cube.filter((lit) => lit === keeper || solver.failed(model.next(lit)));
  }
}
