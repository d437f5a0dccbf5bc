import { BINARY, Clause, HEADER_BYTES, WatchList } from './clause';
import { Definitions } from './definitions';
import { ActivityHeap } from './heap';
import { release, Slice, Vector } from './memory';

// A literal's value. Both literals of a variable outside the cone are OUTSIDE, which above level 0
// counts as true: propagation then passes over every clause that leaves the cone at no extra cost.
export const UNASSIGNED: u8 = 0;
export const TRUE: u8 = 1;
export const OUTSIDE: u8 = 2;
export const FALSE: u8 = 4;

/**
 * Callers' constants never get past the entry points, so variable 0 is free to guard temporary
 * clauses: they hold this literal, and a query assumes its negation.
 */
export const GUARD: i32 = 0;
export const NO_CLAUSE: i32 = -1;

// A variable's flags.
/** Part of every query: a permanent clause reads it, directly or through gates. */
export const IN_BASE: u8 = 1;
export const IN_CONE: u8 = 2;
/** Its definition is among this solver's clauses. */
export const LOADED: u8 = 4;
/** Its value is part of the current justification. */
export const NEEDED: u8 = 8;

/** Where decisions come from. */
export enum Order {
  /** No queue has been filled for this query yet. */
  Unfilled,
  Buckets,
  Heap,
}

/** The state of one solver. The techniques that work on it have a file each. */
@unmanaged
export class Solver {
  // By literal.
  values: Slice<u8> = changetype<Slice<u8>>(0);
  watches: Slice<i32> = changetype<Slice<i32>>(0);
  // By variable.
  levels: Slice<i32> = changetype<Slice<i32>>(0);
  reasons: Slice<i32> = changetype<Slice<i32>>(0);
  /** 1 if the variable was true when it last had a value. */
  phases: Slice<u8> = changetype<Slice<u8>>(0);
  flags: Slice<u8> = changetype<Slice<u8>>(0);
  /** Scratch space, all zero between uses. */
  marks: Slice<u8> = changetype<Slice<u8>>(0);
  /** One more than the best bucket that holds the variable; 0 if none does. */
  bucketOf: Slice<u8> = changetype<Slice<u8>>(0);
  /** 1 for the positive and 2 for the negative literal, if it is in the core. */
  failed: Slice<u8> = changetype<Slice<u8>>(0);
  unitProofIds: Slice<i32> = changetype<Slice<i32>>(0);
  /** Without definitions, two for each variable: where its DEFINING clauses start and end. */
  spans: Slice<i32> = changetype<Slice<i32>>(0);
  capacity: i32 = 0;

  trail: Slice<i32> = changetype<Slice<i32>>(0);
  assigned: i32 = 0;
  propagated: i32 = 0;
  /** May the trail hold a literal after one of a higher level? */
  isOutOfOrder: bool = false;
  /** Where on the trail each decision level starts. */
  levelStarts: Vector = new Vector();
  assumptions: Vector = new Vector();
  core: Vector = new Vector();
  /** The empty clause follows from the permanent clauses. */
  inconsistent: bool = false;

  /** All clauses, end to end. A reference is a byte offset. */
  arena: Vector = new Vector();
  wastedBytes: i32 = 0;
  learned: Vector = new Vector();
  temporaries: Vector = new Vector();
  learnedLimit: i32 = 2000;

  order: Order = Order.Heap;
  heap: ActivityHeap = new ActivityHeap();
  bump: f32 = 1;
  fastGlue: f32 = 0;
  slowGlue: f32 = 0;

  /** The variables that are IN_BASE, and those that are IN_CONE for this query. */
  base: Vector = new Vector();
  cone: Vector = new Vector();

  /** How many roots the cone was made from. */
  coneRoots: i32 = 0;

  /** The variables that are NEEDED. The first `justified` of them have their reasons among them. */
  needed: Vector = new Vector();
  justified: i32 = 0;
  /** Leaves up to this variable cost a justification nothing. */
  lastFree: i32 = 0;
  /** For this many more conflicts, the search decides only what justification calls for. */
  looseConflicts: i32 = 0;
  temporaryClause: Vector = new Vector();

  /** The permanent clauses that define nothing. */
  goals: Vector = new Vector();
  /** How far the trail and the goals are known to be off the frontier; and both, by level. */
  literalsJustified: i32 = 0;
  goalsMet: i32 = 0;
  frontiers: Vector = new Vector();

  proof: Vector = new Vector();
  clausesAdded: i32 = 0;
  conclusion: i32 = NO_CLAUSE;

  constructor(public definitions: Definitions | null) {
    this.reserve(1);
    this.values[GUARD] = UNASSIGNED;
    this.values[GUARD ^ 1] = UNASSIGNED;
    this.flags[0] = IN_BASE;
  }

  @inline
  get level(): i32 {
    return this.levelStarts.length;
  }

  @inline
  clauseAt(reference: i32): Clause {
    return changetype<Clause>(changetype<usize>(this.arena.items) + <usize>reference);
  }

  @inline
  watchesOf(lit: i32): WatchList {
    return WatchList.at(changetype<usize>(this.watches), lit);
  }

  /** Gives both literals of a variable the same value. */
  @inline
  setBoth(variable: i32, value: u8): void {
    changetype<Slice<u16>>(this.values)[variable] = <u16>value * 0x101;
  }

  @inline
  assign(lit: i32, reason: i32): void {
    this.values[lit] = TRUE;
    this.values[lit ^ 1] = FALSE;
    this.levels[lit >> 1] = this.level;
    this.reasons[lit >> 1] = reason;
    this.trail[this.assigned++] = lit;
  }

  /** Stores and watches a clause of two or more literals. */
  store(lits: Vector, flags: i32): i32 {
    const arena: Vector = this.arena;
    const reference: i32 = arena.length << 2;
    const words: i32 = (HEADER_BYTES >> 2) + lits.length;
    arena.reserve(arena.length + words);
    arena.length += words;
    const clause: Clause = this.clauseAt(reference);
    clause.size = lits.length;
    clause.flags = <u16>flags;
    clause.glue = 0;
    for (let i: i32 = 0; i < lits.length; i++) clause[i] = lits[i];
    this.watch(reference);
    return reference;
  }

  watch(reference: i32): void {
    const clause: Clause = this.clauseAt(reference);
    const tagged: i32 = clause.size == 2 ? reference | BINARY : reference;
    this.watchesOf(clause[0]).push(clause[1], tagged);
    this.watchesOf(clause[1]).push(clause[0], tagged);
  }

  reserve(variableCount: i32): void {
    const old: i32 = this.capacity;
    if (variableCount <= old) return;
    const capacity: i32 = max(variableCount, old + (old >> 1));
    this.values = Slice.grow<u8>(this.values, 2 * old, 2 * capacity);
    memory.fill(changetype<usize>(this.values) + 2 * old, OUTSIDE, 2 * (capacity - old));
    this.watches = Slice.grow<i32>(this.watches, 6 * old, 6 * capacity);
    this.levels = Slice.grow<i32>(this.levels, old, capacity);
    this.reasons = Slice.grow<i32>(this.reasons, old, capacity);
    this.phases = Slice.grow<u8>(this.phases, old, capacity);
    this.flags = Slice.grow<u8>(this.flags, old, capacity);
    this.marks = Slice.grow<u8>(this.marks, old, capacity);
    this.bucketOf = Slice.grow<u8>(this.bucketOf, old, capacity);
    this.failed = Slice.grow<u8>(this.failed, old, capacity);
    this.trail = Slice.grow<i32>(this.trail, old, capacity);
    if (LOGS_PROOFS) this.unitProofIds = Slice.grow<i32>(this.unitProofIds, old, capacity);
    if (!this.definitions) this.spans = Slice.grow<i32>(this.spans, 2 * old, 2 * capacity);
    this.heap.grow(old, capacity);
    this.capacity = capacity;
    const definitions: Definitions | null = this.definitions;
    if (definitions) definitions.reserve(capacity);
  }

  dispose(): void {
    for (let lit: i32 = 0; lit < 2 * this.capacity; lit++) this.watchesOf(lit).dispose();
    release(this.values);
    release(this.watches);
    release(this.levels);
    release(this.reasons);
    release(this.phases);
    release(this.flags);
    release(this.marks);
    release(this.bucketOf);
    release(this.failed);
    release(this.unitProofIds);
    release(this.spans);
    this.goals.dispose();
    this.frontiers.dispose();
    release(this.trail);
    this.levelStarts.dispose();
    this.assumptions.dispose();
    this.core.dispose();
    this.arena.dispose();
    this.learned.dispose();
    this.temporaries.dispose();
    this.heap.dispose();
    this.base.dispose();
    this.cone.dispose();
    this.needed.dispose();
    this.temporaryClause.dispose();
    this.proof.dispose();
    release(this);
  }
}
