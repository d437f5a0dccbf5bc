/**
 * Plugging by repair. The flips that turn one boundary point into a model with the same free values
 * do so for many others. We find a cube over any nodes, free or quantified, inside which they are
 * sure to, and exclude it. Two kinds of claim about a literal are traced back to that cube:
 *
 *   it is kept    if it was true before the repair, it is true afterwards
 *   it holds      it is true after the repair
 *
 * The target must hold; the other clauses, and both literals of each free variable, must be kept.
 * What the flips cannot reach is kept for nothing, and so is what a gate on the way masks.
 */
import { type Lit, NONE, not } from '../../aig/literal.js';
import type { Plugger } from './boundary-search.js';
import { bitOf, type ProblemCone } from './problem-cone.js';
import { Repair } from './repair.js';
import type { PosedProblem, Workspace } from './workspace.js';

const KEPT: number = 1;
const HOLDS: number = 2;

export function plugByRepair(workspace: Workspace): Plugger {
  const plugger = new RepairPlugger(workspace, workspace.cone);
  return (problem, target) => plugger.plug(problem, target);
}

class RepairPlugger {
  private readonly repair: Repair = new Repair();
  private coneVersion: number = -1;
  private target: number = -1;
  /** The nodes that a repair must bring into agreement with the model, and the literals to keep. */
  private pinned: number[] = [];
  private protectedLits: Lit[] = [];
  /** By node: whether a flipped leaf is in its cone. */
  private reached: Uint8Array = new Uint8Array(0);
  // By literal: the claims to be shown, and estimates of what each adds to the cube.
  private claims: Uint8Array = new Uint8Array(0);
  private price: Float32Array = new Float32Array(0);
  private keepCost: Float64Array = new Float64Array(0);
  private holdCost: Float64Array = new Float64Array(0);
  private clause: Lit[] = [];

  constructor(
    private readonly workspace: Workspace,
    private readonly cone: ProblemCone,
  ) {}

  plug(problem: PosedProblem, target: number): Lit[] {
    const { cone } = this;
    if (this.coneVersion !== cone.version || this.target !== target) this.prepare(problem, target);
    this.repair.run(cone, this.pinned);
    this.estimateCosts();
    this.clause = [];
    for (const lit of this.protectedLits) this.claim(lit, KEPT);
    this.claim(cone.inner(problem.take[target]), HOLDS);
    for (let node = cone.size - 1; node >= this.repair.first; node--) {
      if (!this.reached[node]) continue;
      this.reached[node] = 0;
      this.discharge(2 * node);
      this.discharge(2 * node + 1);
    }
    return [...new Set(this.clause)];
  }

  private prepare(problem: PosedProblem, target: number): void {
    const { cone } = this;
    this.coneVersion = cone.version;
    this.target = target;
    if (this.reached.length < cone.size) {
      const capacity = 2 * cone.size;
      this.reached = new Uint8Array(capacity);
      this.claims = new Uint8Array(2 * capacity);
      this.price = new Float32Array(2 * capacity);
      this.keepCost = new Float64Array(2 * capacity);
      this.holdCost = new Float64Array(2 * capacity);
    }
    const inner = (lit: Lit): Lit => cone.inner(lit);
    const { clauseNodes } = this.workspace.graph;
    const clauses = clauseNodes.concat(problem.keep, problem.take.slice(target + 1)).map(inner);
    const free = problem.free.map(inner);
    const goal = inner(problem.take[target]);
    this.protectedLits = clauses.concat(free, free.map(not));
    this.pinned = clauses.concat(free, goal).map((lit) => lit >> 1);
    this.setPrices([not(goal), ...clauses]);
  }

  /** A literal costs nothing if the `given` ones, true at all boundary points, plainly imply it. */
  private setPrices(given: Lit[]): void {
    const { price, cone } = this;
    price.fill(1, 0, 2 * cone.size);
    for (const lit of given) {
      if (price[lit] === 0) continue;
      price[lit] = 0;
      if (!(lit & 1) && cone.left[lit >> 1] !== NONE) {
        given.push(cone.left[lit >> 1], cone.right[lit >> 1]);
      }
    }
  }

  private estimateCosts(): void {
    const { reached, keepCost, holdCost } = this;
    const { size, left, right, point } = this.cone;
    const { values, first } = this.repair;
    for (let node = first; node < size; node++) {
      const isLeaf = left[node] === NONE;
      if (
        isLeaf
          ? values[node] === point[node]
          : !(reached[left[node] >> 1] | reached[right[node] >> 1])
      ) {
        continue;
      }
      reached[node] = 1;
      for (let lit = 2 * node; lit < 2 * node + 2; lit++) {
        if (isLeaf) {
          keepCost[lit] = holdCost[lit] = bitOf(values, lit) ? 0 : Infinity;
          continue;
        }
        const keep = this.costByFanins(lit, KEPT);
        const hold = this.costByFanins(lit, HOLDS);
        keepCost[lit] = Math.min(keep, hold, this.costToAssume(not(lit)));
        holdCost[lit] = Math.min(hold, keep + this.costToAssume(lit));
      }
    }
  }

  /** The cost of putting the literal in the cube. */
  private costToAssume(lit: Lit): number {
    return bitOf(this.cone.point, lit) ? this.price[lit] : Infinity;
  }

  private cost(lit: Lit, claim: number): number {
    if (!this.reached[lit >> 1]) return claim === KEPT ? 0 : this.costToAssume(lit);
    if (this.claims[lit] >= claim) return 0;
    return claim === KEPT ? this.keepCost[lit] : this.holdCost[lit];
  }

  /** The cost of showing a claim about a gate by the same claim about its fan-ins. */
  private costByFanins(lit: Lit, claim: number): number {
    const sign = lit & 1;
    const a = this.cost(this.cone.left[lit >> 1] ^ sign, claim);
    const b = this.cost(this.cone.right[lit >> 1] ^ sign, claim);
    // Sums over shared cones can grow exponentially, and must stay finite.
    if (sign && claim === HOLDS) return Math.min(a, b);
    return a + b === Infinity ? Infinity : Math.min(a + b, 1e300);
  }

  private claim(lit: Lit, claim: number): void {
    if (this.reached[lit >> 1]) this.claims[lit] = Math.max(this.claims[lit], claim);
    else if (claim === HOLDS) this.assume(lit);
  }

  private assume(lit: Lit): void {
    if (this.price[lit] > 0) this.clause.push(not(this.cone.outer(lit)));
  }

  /** Shows the claim about a literal, if there is one, in the cheapest way. */
  private discharge(lit: Lit): void {
    const claim = this.claims[lit];
    if (claim === 0) return;
    this.claims[lit] = 0;
    if (this.cone.left[lit >> 1] === NONE) return;
    const hold = this.costByFanins(lit, HOLDS);
    const keep = this.costByFanins(lit, KEPT);
    if (claim === HOLDS) {
      if (hold <= keep + this.costToAssume(lit)) return this.claimFanins(lit, HOLDS);
      this.assume(lit);
      return this.claimFanins(lit, KEPT);
    }
    const vacuous = this.costToAssume(not(lit));
    if (vacuous <= keep && vacuous <= hold) this.assume(not(lit));
    else this.claimFanins(lit, keep <= hold ? KEPT : HOLDS);
  }

  private claimFanins(lit: Lit, claim: number): void {
    const sign = lit & 1;
    const a = this.cone.left[lit >> 1] ^ sign;
    const b = this.cone.right[lit >> 1] ^ sign;
    if (sign && claim === HOLDS)
      this.claim(this.cost(a, claim) <= this.cost(b, claim) ? a : b, claim);
    else {
      this.claim(a, claim);
      this.claim(b, claim);
    }
  }
}
