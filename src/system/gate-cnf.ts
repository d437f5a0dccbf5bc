import { type Aig, AigBuilder, isGate } from '../aig/aig.js';
import { ConeCopier } from '../aig/cone.js';
import { IntList } from '../aig/int-list.js';
import { imageOf, type Lit, type Lits, literalOf, NONE, not } from '../aig/literal.js';
import type { GateLibrary } from '../sat/cone-solver.js';
import { observedLits, type TransitionSystem } from './transition-system.js';

/**
 * A circuit as clauses, grouped by the gate that they define. The graph's leaves come first and in
 * their order, so a system's inputs and latches keep their numbers. A gate reads smaller variables
 * only, never the constant, and for any values of those some clause forces the gate's value.
 */
export interface GateCnf {
  /** The number of variables, the constant included. */
  readonly size: number;
  readonly firstGate: number;
  /** Variable v's clauses lie from `starts[v]` up to `starts[v + 1]`. */
  readonly starts: Int32Array;
  /** Each clause is its length and its literals, the gate's first. */
  readonly clauses: Int32Array;
  /** The literal for each variable of the graph, or NONE. Leaves and roots have one. */
  readonly image: Int32Array;
}

/** A copy in shared memory, which crosses threads without being copied again. */
export function sharedCnf(cnf: GateCnf): GateCnf {
  const share = (words: Int32Array): Int32Array => {
    const copy = new Int32Array(new SharedArrayBuffer(words.byteLength));
    copy.set(words);
    return copy;
  };
  const { starts, clauses, image } = cnf;
  return { ...cnf, starts: share(starts), clauses: share(clauses), image: share(image) };
}

const WIDEST_AND: number = 16;

/** Tseitin's encoding, with multiplexers, XORs and wide ANDs as one gate each. */
class GateEncoder {
  readonly clauses: IntList;
  /** The clause literal for each variable; 0 marks one that is needed but not yet encoded. */
  readonly image: Int32Array;
  private readonly fanouts: Int32Array;
  private readonly fanins: Int32Array = new Int32Array(WIDEST_AND);
  private faninCount: number = 0;

  constructor(
    private readonly aig: Aig,
    roots: Lits,
  ) {
    this.clauses = new IntList(8 * aig.size);
    this.image = new Int32Array(aig.size).fill(NONE);
    this.fanouts = new Int32Array(aig.size);
    for (const root of roots) this.fanouts[root >> 1] += 2;
    for (const root of roots) this.image[root >> 1] = 0;
    for (let v = aig.size - 1; v > 0 && isGate(aig, v); v--) {
      this.fanouts[aig.left[v] >> 1]++;
      this.fanouts[aig.right[v] >> 1]++;
    }
    for (let v = aig.size - 1; v > 0 && isGate(aig, v); v--) {
      if (this.image[v] === NONE) continue;
      if (!this.findMultiplexer(v)) this.findConjuncts(v);
      for (let i = 0; i < this.faninCount; i++) this.image[this.fanins[i] >> 1] = 0;
    }
  }

  encode(v: number, gate: Lit): void {
    const { fanins, image, clauses } = this;
    if (this.findMultiplexer(v)) {
      const select = imageOf(image, fanins[0]);
      this.addBranch(gate, select, imageOf(image, fanins[1]));
      this.addBranch(gate, not(select), imageOf(image, fanins[2]));
      return;
    }
    this.findConjuncts(v);
    const count = this.faninCount;
    const start = clauses.extend(2 + 4 * count);
    const words = clauses.items;
    words[start] = count + 1;
    words[start + 1] = gate;
    for (let i = 0, binary = start + 2 + count; i < count; i++, binary += 3) {
      const lit = imageOf(image, fanins[i]);
      words[start + 2 + i] = not(lit);
      words[binary] = 2;
      words[binary + 1] = not(gate);
      words[binary + 2] = lit;
    }
  }

  /** Under `select`, the gate is the negation of `data`. */
  private addBranch(gate: Lit, select: Lit, data: Lit): void {
    let at = this.clauses.extend(8);
    const words = this.clauses.items;
    for (let sign = 0; sign < 2; sign++) {
      words[at++] = 3;
      words[at++] = gate ^ sign;
      words[at++] = not(select);
      words[at++] = data ^ sign;
    }
  }

  /** Is v the negation of `s ? t : e`? If so, those are the fan-ins. */
  private findMultiplexer(v: number): boolean {
    const { left, right } = this.aig;
    const a = left[v] >> 1;
    const b = right[v] >> 1;
    if (!(left[v] & right[v] & 1) || left[a] === NONE || left[b] === NONE) return false;
    const opposes = left[a] === not(left[b]) || left[a] === not(right[b]);
    const select = opposes ? left[a] : right[a];
    if (select !== not(left[b]) && select !== not(right[b])) return false;
    this.faninCount = 3;
    this.fanins[0] = select;
    this.fanins[1] = left[a] ^ right[a] ^ select;
    this.fanins[2] = left[b] ^ right[b] ^ not(select);
    return true;
  }

  private findConjuncts(v: number): void {
    const { fanins, fanouts } = this;
    const { left, right } = this.aig;
    this.faninCount = 2;
    fanins[0] = left[v];
    fanins[1] = right[v];
    for (let i = 0; i < this.faninCount && this.faninCount < WIDEST_AND;) {
      const inner = fanins[i] >> 1;
      const isPrivate = !(fanins[i] & 1) && left[inner] !== NONE && fanouts[inner] === 1;
      // Two negated fan-ins may be a multiplexer, which is worth more than a wider AND.
      if (
        isPrivate &&
        !(left[inner] & right[inner] & 1) &&
        this.areNew(left[inner], right[inner])
      ) {
        fanins[i] = left[inner];
        fanins[this.faninCount++] = right[inner];
      } else i++;
    }
  }

  private areNew(a: Lit, b: Lit): boolean {
    const { fanins } = this;
    for (let i = 0; i < this.faninCount; i++)
      if ((fanins[i] ^ a) < 2 || (fanins[i] ^ b) < 2) return false;
    return true;
  }
}

/** Encodes the cones of the roots. */
export function encodeGates(source: Aig, roots: Lits): GateCnf {
  // The copy puts the leaves first, and has no gate that reads a constant or one variable twice.
  const aig = new AigBuilder(source.size);
  const copier = new ConeCopier(source, aig);
  for (let v = 1; v < source.size; v++) if (!isGate(source, v)) copier.copy(literalOf(v));
  const firstGate = aig.size;
  const encoder = new GateEncoder(
    aig,
    Array.from(roots, (root) => copier.copy(root)),
  );
  const starts = new Int32Array(aig.size + 1);
  let size = 0;
  for (let v = 0; v < aig.size; v++) {
    if (v >= firstGate && encoder.image[v] === NONE) continue;
    encoder.image[v] = literalOf(size);
    if (v >= firstGate) encoder.encode(v, literalOf(size));
    starts[++size] = encoder.clauses.length;
  }
  const image = composeImages(copier.image, encoder.image);
  return { size, firstGate, starts, clauses: encoder.clauses.toArray(), image };
}

/** Translates through one table and then another. Either may have gaps. */
export function composeImages(first: Int32Array, second: Int32Array): Int32Array {
  const image = new Int32Array(first.length).fill(NONE);
  for (let v = 0; v < first.length; v++) {
    if (first[v] !== NONE && second[first[v] >> 1] !== NONE) image[v] = imageOf(second, first[v]);
  }
  return image;
}

/** The signals that engines ask about: next states, constraints and properties. */
export function stepRoots(system: TransitionSystem): Lit[] {
  return Array.from(system.next).concat(observedLits(system));
}

/** The clause literal for a leaf or a root. */
export function encodedLit(cnf: GateCnf, lit: Lit): Lit {
  if (cnf.image[lit >> 1] === NONE) throw new Error(`literal ${lit} has not been encoded`);
  return imageOf(cnf.image, lit);
}

/** Views of the clauses that define the variables from `first` up to `end`. */
export function* clausesOf(
  cnf: GateCnf,
  first: number = 0,
  end: number = cnf.size,
): Generator<Int32Array> {
  const { starts, clauses } = cnf;
  for (let at = starts[first]; at < starts[end]; at += clauses[at] + 1) {
    yield clauses.subarray(at + 1, at + 1 + clauses[at]);
  }
}

export function defineGates(library: GateLibrary, cnf: GateCnf): void {
  // Without a gate, the library would not know that the leaves have variables.
  library.reserve(cnf.size);
  for (let v = cnf.firstGate; v < cnf.size; v++) {
    library.define(v, cnf.clauses.subarray(cnf.starts[v], cnf.starts[v + 1]));
  }
}
