import { TRUE } from '../../src/aig/literal.js';
import { Random } from '../../src/aig/random.js';
import type { Checkpoint } from '../../src/sat/solver.js';
import type { Trace } from '../../src/system/trace.js';
import type { GuidedSystem } from './guidance.js';
import { KEPT, LANES, Machine } from './machine.js';
import { type Leg, type Run, traceThrough, type Waypoint } from './waypoint.js';

/** Short rounds select finely and long ones are cheap. Odd lengths see every phase of a counter. */
const ROUND_TICKS = [7, 32, 13, 61];
/** The lanes from here on have no glitches, and run on for 1 to 2¹⁵ rounds. */
const FIRST_LONG_LANE = (3 * LANES) / 4;
/** The last kept columns hold fresh initial states, and the others the rarest states. */
const FRESH = 4;
const RARE = KEPT - FRESH;
/** In gates: how much is simulated between two checkpoints. */
const CHECKPOINT_WORK = 100_000;

const ticksIn = (round: number): number => ROUND_TICKS[round % ROUND_TICKS.length];

/** The lanes of a machine, which restart after each round from the rarest states seen. */
export class Swarm {
  readonly machine: Machine;
  round: number = 0;
  ticks: number = 0;
  /** The states in the kept columns, the rarest first. */
  readonly kept: Waypoint[] = [];

  private readonly random: Random;
  // By lane: where, in which round and at which tick it last started.
  private readonly origins: Waypoint[] = [];
  private readonly firstRounds: Float64Array = new Float64Array(LANES);
  private readonly firstTicks: Float64Array = new Float64Array(LANES);
  private readonly sortedScores: Float64Array = new Float64Array(LANES + KEPT);
  private uncheckedWork: number = 0;

  /** No path goes beyond the step `horizon`. */
  constructor(
    private readonly system: GuidedSystem,
    private readonly horizon: number,
    seed: number,
    private readonly checkpoint: Checkpoint,
  ) {
    this.machine = new Machine(system, seed);
    this.random = new Random(seed);
    for (let i = 0; i < KEPT; i++) this.keep(i, this.initialState());
    for (let lane = 0; lane < LANES; lane++) this.restart(lane, lane % KEPT);
  }

  /** Simulates one round. Returns the last leg of a path to a bad step, if it meets one. */
  runRound(): Leg | undefined {
    const { machine } = this;
    machine.beginRound(this.round, ticksIn(this.round));
    for (let left = ticksIn(this.round); left > 0; left--) {
      this.ticks++;
      const leg = this.evaluate() ? this.shortestToBad() : undefined;
      if (leg) return leg;
      machine.advance();
    }
    machine.endRound();
    this.round++;
    this.keepRarest();
    for (let lane = 0; lane < LANES; lane++) {
      if (this.isSpent(lane)) this.restart(lane, this.pickSource(lane));
    }
    return undefined;
  }

  /** Makes a state that was found otherwise the first choice for the next round. */
  adopt(waypoint: Waypoint): void {
    this.keep(RARE - 1, waypoint);
    for (let lane = 0; lane < LANES; lane++) {
      if (lane % 4 === 0 || this.machine.sources[lane] === RARE - 1) this.restart(lane, RARE - 1);
    }
  }

  /** A state with new genes: all inputs random, or about half, a quarter or an eighth of them. */
  waypointAt(state: Uint8Array, depth: number = 0, leg?: Leg): Waypoint {
    const { machine, random } = this;
    const column = new Uint8Array(machine.groups);
    state.forEach((bit, i) => (column[i >> 3] |= bit << (i & 7)));
    const halvings = random.below(4);
    for (let group = machine.latchGroups; group < machine.groups; group++) {
      let areRandom = 0x55;
      for (let i = 0; i < halvings; i++) areRandom &= random.word();
      column[group] = areRandom | (random.word() & 0xaa);
    }
    return { column, depth, leg };
  }

  /** Runs the path's legs again to learn their inputs. The swarm is of no use afterwards. */
  traceOf(last: Leg): Trace {
    return traceThrough(last, this.system.latchCount, (from, run) => this.rerun(from, run));
  }

  private rerun(from: Waypoint, { lane, firstRound, ticks }: Run): Uint8Array[] {
    const { machine } = this;
    const inputs: Uint8Array[] = [];
    machine.writeColumn(LANES, from.column);
    machine.sources[lane] = 0;
    for (let round = firstRound, left = ticks; left > 0; round++) {
      if (round > firstRound) machine.endRound();
      machine.beginRound(round, ticksIn(round));
      for (let tick = 0; tick < ticksIn(round) && left > 0; tick++, left--) {
        this.evaluate();
        const vector = machine.inputsOf(lane);
        if (vector) inputs.push(vector);
        machine.advance();
      }
    }
    return inputs;
  }

  private evaluate(): boolean {
    this.uncheckedWork += this.machine.gateCount + this.machine.groups + 100;
    if (this.uncheckedWork >= CHECKPOINT_WORK) {
      this.uncheckedWork = 0;
      this.checkpoint();
    }
    return this.machine.evaluate();
  }

  private shortestToBad(): Leg | undefined {
    let best: number | undefined;
    for (let lane = 0; lane < LANES; lane++) {
      if (!this.machine.isBad(lane) || this.depthOf(lane) - 1 > this.horizon) continue;
      if (best === undefined || this.depthOf(lane) < this.depthOf(best)) best = lane;
    }
    return best === undefined ? undefined : this.legOf(best);
  }

  private depthOf(lane: number): number {
    return this.origins[lane].depth + this.ticks - this.firstTicks[lane];
  }

  private legOf(lane: number): Leg {
    const ticks = this.ticks - this.firstTicks[lane];
    return { from: this.origins[lane], lane, firstRound: this.firstRounds[lane], ticks };
  }

  /** Equal scores nearly always mean equal states, of which the shallowest is kept. */
  private keepRarest(): void {
    const { machine, kept, sortedScores } = this;
    const { scores } = machine;
    const depthOf = (index: number): number =>
      index < LANES ? this.depthOf(index) : kept[index - LANES].depth;
    for (let index = 0; index < scores.length; index++) {
      const isStuck = index < LANES && !machine.isMoving(index);
      if (isStuck || depthOf(index) > this.horizon) scores[index] = -1;
      // Random first values look rare, but fresh ones come anyway.
      else if (depthOf(index) === 0) scores[index] = 0;
    }
    sortedScores.set(scores);
    sortedScores.sort();
    const winners = new Map<number, number>();
    for (let i = scores.length - 1; i >= 0 && winners.size < RARE && sortedScores[i] >= 0; i--) {
      winners.set(sortedScores[i], -1);
    }
    let least = Infinity;
    for (const score of winners.keys()) least = score;
    for (let index = 0; index < scores.length; index++) {
      const rival = scores[index] >= least ? winners.get(scores[index]) : undefined;
      if (rival === undefined) continue;
      if (rival < 0 || depthOf(index) < depthOf(rival)) winners.set(scores[index], index);
    }
    const rarest = Array.from(winners.values(), (index) =>
      index < LANES
        ? { column: machine.readColumn(index), depth: depthOf(index), leg: this.legOf(index) }
        : kept[index - LANES],
    );
    for (let i = 0; i < RARE; i++) this.keep(i, rarest[i % rarest.length]);
    this.keep(RARE + (this.round % FRESH), this.initialState());
  }

  private isSpent(lane: number): boolean {
    if (lane < FIRST_LONG_LANE || !this.machine.isMoving(lane)) return true;
    return (
      this.round - this.firstRounds[lane] >= 1 << (lane % 16) || this.depthOf(lane) > this.horizon
    );
  }

  private pickSource(lane: number): number {
    const { random } = this;
    if (random.below(lane < FIRST_LONG_LANE ? 16 : 4) === 0) return RARE + random.below(FRESH);
    return Math.min(random.below(RARE), random.below(RARE));
  }

  private restart(lane: number, source: number): void {
    this.machine.sources[lane] = source;
    this.origins[lane] = this.kept[source];
    this.firstRounds[lane] = this.round;
    this.firstTicks[lane] = this.ticks;
  }

  private keep(position: number, waypoint: Waypoint): void {
    if (this.kept[position] !== waypoint)
      this.machine.writeColumn(LANES + position, waypoint.column);
    this.kept[position] = waypoint;
  }

  private initialState(): Waypoint {
    const { reset } = this.system;
    const state = new Uint8Array(reset.length);
    for (let i = 0; i < reset.length; i++) {
      state[i] = reset[i] <= TRUE ? reset[i] : this.random.word() & 1;
    }
    return this.waypointAt(state);
  }
}
