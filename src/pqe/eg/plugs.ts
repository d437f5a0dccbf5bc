import type { Lit } from '../../aig/literal.js';
import { count } from '../pqe.js';
import { ClauseGroup, type PosedProblem, type Workspace } from './workspace.js';

/** Clauses over the graph's literals, false at one boundary point and at no removable one. */
export interface Plug {
  readonly clauses: readonly Lit[][];
  /** One more, which excludes more points but has a large cone. */
  readonly costly?: readonly Lit[] | undefined;
}

/**
 * Plugs the cone's `point`. It falsifies the clause `take[target]`, and the earlier ones are out
 * already. The cone's `model` has the same free values, and satisfies the target too. A costly clause
 * is wanted only in a thorough round.
 */
export type Plugger = (problem: PosedProblem, target: number, isThorough: boolean) => Plug;
export type Plugging = (workspace: Workspace) => Plugger;

/** What a new node counts as, in propagations. */
const WORK_OF_A_NODE: number = 30;
const QUICK_ROUNDS_FIRST: number = 8;
const CONFLICTS_IN_THOROUGH_ROUND: number = 1000;

/**
 * The plugs of one target. Nothing tells beforehand whether costly ones will pay, so two kinds of
 * round share the work evenly: thorough ones make and obey them, and quick ones do neither.
 */
export class Plugs {
  private readonly group: ClauseGroup = new ClauseGroup();
  /** A node for each costly clause. Being assumed, it burdens no other query. */
  private readonly costly: Lit[] = [];
  private rounds: number = 0;
  /** How much more work the quick rounds have had. */
  private credit: number = 0;
  private isThorough: boolean = false;
  private workAtStart: number = 0;

  constructor(private readonly workspace: Workspace) {}

  /** Begins a round: has the finder a model that no plug excludes? Undefined if it gave up. */
  findPoint(assumptions: Lit[]): boolean | undefined {
    const { workspace } = this;
    assumptions.push(workspace.guardOf(this.group));
    this.isThorough = this.credit > 0;
    if (++this.rounds > QUICK_ROUNDS_FIRST) this.workAtStart = this.work();
    if (!this.isThorough || this.costly.length === 0) return workspace.finder.solve(assumptions);
    const found = workspace.finder.solveWithin(
      CONFLICTS_IN_THOROUGH_ROUND,
      assumptions.concat(this.costly),
    );
    if (found === undefined) this.endRound();
    return found;
  }

  /** Ends a round whose point is unremovable. */
  add(makePlug: (isThorough: boolean) => Plug): void {
    const { graph, context } = this.workspace;
    const { clauses, costly } = makePlug(this.isThorough);
    for (const clause of costly ? [...clauses, costly] : clauses) {
      for (const lit of clause) graph.publish(lit);
    }
    for (const clause of clauses) this.group.clauses.push(clause);
    if (costly) this.costly.push(graph.disjunction(costly));
    count(context, 'pqePlugs');
    if (costly) count(context, 'pqeCostlyPlugs');
    this.endRound();
  }

  release(): void {
    this.workspace.release(this.group);
  }

  endRound(): void {
    if (this.rounds <= QUICK_ROUNDS_FIRST) return;
    const work = this.work() - this.workAtStart + this.workspace.cone.size;
    this.credit += this.isThorough ? -work : work;
  }

  private work(): number {
    const { context, graph } = this.workspace;
    return context.solvers.statistics().propagations + WORK_OF_A_NODE * graph.aig.size;
  }
}
