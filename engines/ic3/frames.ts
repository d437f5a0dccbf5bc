import { IntList } from '../../src/aig/int-list.js';
import { type Lit, not } from '../../src/aig/literal.js';
import type { ConeSolver } from '../../src/sat/cone-solver.js';
import { type Cube, signatureOf, subsumes } from './cube.js';
import type { Model } from './model.js';

/** A cube that no path reaches within `level` steps. */
export interface Lemma {
  readonly cube: Cube;
  /** -1 once a stronger lemma has replaced it. */
  level: number;
  /** States from which the last push failed: while they remain, another try is futile. */
  obstacle?: Cube;
}

/** The lemmas whose last level is this one, and a solver for these and all later ones. */
class Frame {
  readonly lemmas: Lemma[] = [];
  readonly signatures: IntList = new IntList();
  solver: ConeSolver | undefined;
  /** How many clauses the solver has been given. */
  clauseCount: number = 0;

  add(lemma: Lemma, signature: number): void {
    this.lemmas.push(lemma);
    this.signatures.push(signature);
  }

  removeAt(index: number): void {
    const last = this.lemmas.length - 1;
    this.lemmas[index] = this.lemmas[last];
    this.lemmas.length = last;
    this.signatures.items[index] = this.signatures.pop();
  }

  findSubsuming(cube: Cube, signature: number): Lemma | undefined {
    const { items, length } = this.signatures;
    for (let i = 0; i < length; i++) {
      if ((items[i] & ~signature) === 0 && subsumes(this.lemmas[i].cube, cube))
        return this.lemmas[i];
    }
    return undefined;
  }
}

/** The level of lemmas that hold in every reachable state. */
export const FOREVER: number = 2 ** 30;

/** Frame k holds every state that k steps reach. Frame 0 is the initial states. */
export class Frames {
  /** The lowest level that has gained a lemma since this was last reset. */
  lowestChanged: number = 1;
  private readonly frames: Frame[] = [new Frame()];
  private readonly forever: Frame = new Frame();
  private readonly clause: Lit[] = [];

  constructor(private readonly model: Model) {}

  get top(): number {
    return this.frames.length - 1;
  }

  addFrame(): void {
    this.frames.push(new Frame());
  }

  /** The lemmas whose last level is `level`. The list changes as lemmas are added. */
  lemmasAt(level: number): readonly Lemma[] {
    return this.frameAt(level).lemmas;
  }

  /** All that holds at `level`, from 1 up. */
  cubesFrom(level: number): Cube[] {
    return [...this.frames.slice(level), this.forever].flatMap((frame) =>
      frame.lemmas.map((lemma) => lemma.cube),
    );
  }

  /** A solver for one legal step from the frame. */
  solverAt(level: number): ConeSolver {
    const frame = this.frameAt(level);
    if (frame.solver) return frame.solver;
    const solver = (frame.solver = this.model.createSolver());
    frame.clauseCount = 0;
    if (level === 0) for (const lit of this.model.initial) solver.addClause([lit]);
    for (const lit of this.model.constraints) solver.addClause([lit]);
    if (level > 0) for (const cube of this.cubesFrom(level)) this.exclude(frame, cube);
    return solver;
  }

  /** The last level at which one lemma excludes the cube, if that is `level` or more; else -1. */
  blockingLevel(cube: Cube, level: number): number {
    const signature = signatureOf(cube);
    if (this.forever.findSubsuming(cube, signature)) return FOREVER;
    for (let k = this.top; k >= level; k--)
      if (this.frames[k].findSubsuming(cube, signature)) return k;
    return -1;
  }

  /** A lemma of exactly this level that excludes the cube. */
  lemmaExcluding(cube: Cube, level: number): Lemma | undefined {
    return this.frames[level].findSubsuming(cube, signatureOf(cube));
  }

  /** Excludes a cube up to `level`, and drops the lemmas that this makes redundant. */
  add(cube: Cube, level: number): Lemma {
    const signature = signatureOf(cube);
    const lemma: Lemma = { cube, level, obstacle: undefined };
    let k = Math.min(level, this.top);
    for (; k > 0; k--) {
      if (this.dropSubsumed(this.frames[k], cube, signature)) break;
      this.exclude(this.frames[k], cube);
    }
    this.lowestChanged = Math.min(this.lowestChanged, k + 1);
    if (level === FOREVER) {
      this.dropSubsumed(this.forever, cube, signature);
      this.exclude(this.forever, cube);
    }
    this.frameAt(level).add(lemma, signature);
    return lemma;
  }

  /** Drops the solvers that hold more redundant clauses than needed ones. */
  discardStaleSolvers(): void {
    let needed = this.forever.lemmas.length;
    for (let k = this.top; k > 0; k--) {
      const frame = this.frames[k];
      needed += frame.lemmas.length;
      if (frame.clauseCount < 1.5 * needed + 300) continue;
      frame.solver?.dispose();
      frame.solver = undefined;
    }
  }

  dispose(): void {
    for (const frame of [...this.frames, this.forever]) frame.solver?.dispose();
  }

  private frameAt(level: number): Frame {
    return level === FOREVER ? this.forever : this.frames[level];
  }

  /** True if the frame had this very cube: then its solver and the earlier ones know it. */
  private dropSubsumed(frame: Frame, cube: Cube, signature: number): boolean {
    const { items } = frame.signatures;
    let hadIt = false;
    for (let i = frame.lemmas.length - 1; i >= 0; i--) {
      if ((signature & ~items[i]) !== 0 || !subsumes(cube, frame.lemmas[i].cube)) continue;
      hadIt ||= frame.lemmas[i].cube.length === cube.length;
      frame.lemmas[i].level = -1;
      frame.removeAt(i);
    }
    return hadIt;
  }

  private exclude(frame: Frame, cube: Cube): void {
    if (!frame.solver) return;
    const { clause } = this;
    clause.length = cube.length;
    for (let i = 0; i < cube.length; i++) clause[i] = not(cube[i]);
    frame.solver.addClause(clause);
    frame.clauseCount++;
  }
}
