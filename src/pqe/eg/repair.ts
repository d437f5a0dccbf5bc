import { NONE } from '../../aig/literal.js';
import { bitOf, type ProblemCone } from './problem-cone.js';

/**
 * Turns the cone's boundary point into a model, by giving a few of its leaves the values that they
 * have in the cone's model and evaluating the gates again.
 */
export class Repair {
  /** The values of the repaired point. */
  values: Uint8Array = new Uint8Array(0);
  /** By node: whether a flipped leaf is in its cone. */
  reached: Uint8Array = new Uint8Array(0);
  reachedCount: number = 0;
  private visited: Uint8Array = new Uint8Array(0);
  private readonly pending: number[] = [];

  /** Flips leaves until the `pinned` nodes agree with the model. At worst it reaches the model. */
  run(cone: ProblemCone, pinned: Int32Array): void {
    const { size, left, right, point, model } = cone;
    if (this.values.length < size) {
      this.values = new Uint8Array(point.length);
      this.reached = new Uint8Array(point.length);
      this.visited = new Uint8Array(point.length);
    }
    const { values, pending } = this;
    values.set(point.subarray(0, size));
    for (;;) {
      for (const node of pinned) if (values[node] !== model[node]) pending.push(node);
      if (pending.length === 0) return this.markReached(cone);
      const first = this.flipCauses(cone);
      for (let node = first; node < size; node++) {
        const a = left[node];
        if (a !== NONE) values[node] = bitOf(values, a) & bitOf(values, right[node]);
      }
    }
  }

  private markReached({ size, left, right, point }: ProblemCone): void {
    const { values, reached } = this;
    let count = 0;
    for (let node = 1; node < size; node++) {
      const a = left[node];
      reached[node] =
        a === NONE ? point[node] ^ values[node] : reached[a >> 1] | reached[right[node] >> 1];
      count += reached[node];
    }
    this.reachedCount = count;
  }

  /** Traces the pending nodes back to leaves that differ from the model. Returns the first. */
  private flipCauses({ size, left, right, model }: ProblemCone): number {
    const { values, visited, pending } = this;
    let first = size;
    for (let i = 0; i < pending.length; i++) {
      const node = pending[i];
      if (visited[node] || values[node] === model[node]) continue;
      visited[node] = 1;
      const a = left[node];
      const b = right[node];
      if (a === NONE) {
        values[node] = model[node];
        first = Math.min(first, node);
      } else if (model[node]) pending.push(a >> 1, b >> 1);
      else if (bitOf(model, a)) pending.push(b >> 1);
      else if (bitOf(model, b) || visited[a >> 1]) pending.push(a >> 1);
      else pending.push(b >> 1);
    }
    for (const node of pending) visited[node] = 0;
    pending.length = 0;
    return first;
  }
}
