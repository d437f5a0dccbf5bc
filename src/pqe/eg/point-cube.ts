/**
 * The flips that turn one boundary point into a model with the same free values do so for many
 * others. This finds a cube over any nodes, free or quantified, inside which they are sure to. Two
 * kinds of claim about a literal are traced back to that cube:
 *
 *   it is kept    if it was true before the repair, it is true afterwards
 *   it holds      it is true after the repair
 *
 * The target must hold; the other clauses, and both literals of each free variable, must be kept.
 * What the flips cannot reach is kept for nothing, and so is what a gate on the way masks.
 */
import { type Lit, NONE, not, TRUE } from '../../aig/literal.js';
import type { Demands } from './demands.js';
import { bitOf, type ProblemCone } from './problem-cone.js';
import type { Repair } from './repair.js';

const KEPT: number = 1;
const HOLDS: number = 2;
/** The cost of a claim that is false. A true one stays below DEAR, so that sums cannot overflow. */
const NEVER: number = 1 << 29;
const DEAR: number = 1 << 27;

const sum = (a: number, b: number): number => {
  const total = a + b;
  return total < DEAR ? total : total < NEVER ? DEAR : NEVER;
};
const least = (a: number, b: number): number => (a < b ? a : b);

export class PointCube {
  // By literal. A cost estimates the literals that a claim adds to the cube.
  private claims: Uint8Array = new Uint8Array(0);
  private keepCost: Int32Array = new Int32Array(0);
  private holdCost: Int32Array = new Int32Array(0);
  private given: Uint8Array = new Uint8Array(0);
  private cube: Lit[] = [];

  constructor(
    private readonly cone: ProblemCone,
    private readonly repair: Repair,
  ) {}

  /** The cube for the latest repair, over literals of the cone. */
  find(demands: Demands): Lit[] {
    const { size } = this.cone;
    if (this.claims.length < 2 * size) {
      this.claims = new Uint8Array(4 * size);
      this.keepCost = new Int32Array(4 * size);
      this.holdCost = new Int32Array(4 * size);
    }
    const { claims } = this;
    this.given = demands.given;
    this.cube = [];
    this.estimateCosts();
    for (const lit of demands.clauses) this.claim(lit, KEPT);
    for (const lit of demands.free) {
      this.claim(lit, KEPT);
      this.claim(not(lit), KEPT);
    }
    this.claim(demands.goal, HOLDS);
    for (let lit = 2 * size - 1; lit > 1; lit--) if (claims[lit]) this.discharge(lit);
    return [...new Set(this.cube)];
  }

  private estimateCosts(): void {
    const { keepCost, holdCost, given } = this;
    const { reached } = this.repair;
    const { size, left, right, point } = this.cone;
    holdCost[0] = NEVER;
    for (let node = 1; node < size; node++) {
      const a = left[node];
      const b = right[node];
      const was = 2 * node + 1 - point[node];
      const price = 1 - given[was];
      if (!reached[node]) {
        keepCost[was] = keepCost[was ^ 1] = 0;
        holdCost[was] = price;
        holdCost[was ^ 1] = NEVER;
      } else if (a === NONE) {
        keepCost[was] = holdCost[was] = NEVER;
        keepCost[was ^ 1] = holdCost[was ^ 1] = 0;
      } else {
        const keepTrue = sum(keepCost[a], keepCost[b]);
        const keepFalse = sum(keepCost[a ^ 1], keepCost[b ^ 1]);
        const holdTrue = sum(holdCost[a], holdCost[b]);
        const holdFalse = least(holdCost[a ^ 1], holdCost[b ^ 1]);
        const wasTrue = point[node] ? price : NEVER;
        const wasFalse = point[node] ? NEVER : price;
        keepCost[2 * node] = least(least(keepTrue, holdTrue), wasFalse);
        keepCost[2 * node + 1] = least(least(keepFalse, holdFalse), wasTrue);
        holdCost[2 * node] = least(holdTrue, sum(keepTrue, wasTrue));
        holdCost[2 * node + 1] = least(holdFalse, sum(keepFalse, wasFalse));
      }
    }
  }

  private costToAssume(lit: Lit): number {
    return bitOf(this.cone.point, lit) ? 1 - this.given[lit] : NEVER;
  }

  private cost(lit: Lit, claim: number): number {
    if (this.claims[lit] >= claim) return 0;
    return claim === KEPT ? this.keepCost[lit] : this.holdCost[lit];
  }

  private claim(lit: Lit, claim: number): void {
    const isEvident = lit === TRUE || (claim === KEPT && !this.repair.reached[lit >> 1]);
    if (!isEvident && claim > this.claims[lit]) this.claims[lit] = claim;
  }

  private assume(lit: Lit): void {
    if (!this.given[lit]) this.cube.push(lit);
  }

  /** Shows the claim about a literal in the cheapest way. */
  private discharge(lit: Lit): void {
    const claim = this.claims[lit];
    this.claims[lit] = 0;
    if (!this.repair.reached[lit >> 1]) return this.assume(lit);
    if (this.cone.left[lit >> 1] === NONE) return;
    // The literal is the conjunction of a and b or, if it is negated, their disjunction.
    const isOr = lit & 1;
    const a = this.cone.left[lit >> 1] ^ isOr;
    const b = this.cone.right[lit >> 1] ^ isOr;
    const holdA = this.cost(a, HOLDS);
    const holdB = this.cost(b, HOLDS);
    const hold = isOr ? least(holdA, holdB) : sum(holdA, holdB);
    let keep = sum(this.cost(a, KEPT), this.cost(b, KEPT));
    if (claim === HOLDS) keep = sum(keep, this.costToAssume(lit));
    else if (this.costToAssume(not(lit)) <= least(keep, hold)) return this.assume(not(lit));

    if (claim === HOLDS ? keep < hold : keep <= hold) {
      if (claim === HOLDS) this.assume(lit);
      this.claim(a, KEPT);
      this.claim(b, KEPT);
    } else {
      if (!isOr || holdA <= holdB) this.claim(a, HOLDS);
      if (!isOr || holdA > holdB) this.claim(b, HOLDS);
    }
  }
}
