import { markCone } from '../../src/aig/cone.js';
import { type Lit, variableOf } from '../../src/aig/literal.js';
import { type GuidedSystem, inputReaders } from './guidance.js';

/** The bytes of one signal in all lanes. See kernel/word.ts, also for operands. */
export const WORD = 64;
const READS_INPUT = 2;

/** Latches, and genes after them, are padded to whole bytes of a column. */
export const groupsFor = (bits: number): number => Math.ceil(bits / 8);

/**
 * One step of a system as the kernel runs it. The words are, from address 0: the constant, the
 * inputs, the gates between the inputs and the constraints, the latches, the inputs' genes, and
 * then words that the other gates share.
 */
export interface Program {
  /** Three numbers a gate. First those under the constraints, with the repairable ones last. */
  readonly gates: Int32Array;
  /** The range of gates through which the constraints read inputs. */
  readonly repairable: readonly [number, number];
  /** Operands: each latch's next value; that the step is viable; that it is a bug. */
  readonly next: Int32Array;
  readonly legal: number;
  readonly hit: number;
  /** Addresses. */
  readonly latches: number;
  readonly genes: number;
  readonly end: number;
}

export function compile(system: GuidedSystem): Program {
  const { aig, inputCount, latchCount, viable: legal } = system;
  const [hit] = system.bad;

  const firstGate = 1 + inputCount + latchCount;
  const isConstraint = markCone(aig, [legal]);
  const readsInput = inputReaders(system);
  const all = new Int32Array(aig.size - firstGate).map((_, i) => firstGate + i);
  const fixed = all.filter((v) => isConstraint[v] && !readsInput[v]);
  const repairable = all.filter((v) => isConstraint[v] && readsInput[v]);
  const others = all.filter((v) => !isConstraint[v]);

  const addresses = new Int32Array(aig.size);
  let end = WORD;
  const take = (words: number): number => (end += WORD * words) - WORD * words;
  for (let v = 1; v <= inputCount; v++) addresses[v] = take(1);
  for (const v of repairable) addresses[v] = take(1);
  const latches = take(8 * groupsFor(latchCount));
  for (let i = 0; i < latchCount; i++) addresses[1 + inputCount + i] = latches + WORD * i;
  const genes = take(8 * groupsFor(2 * inputCount));
  for (const v of fixed) addresses[v] = take(1);

  // A word is free again after its last reader, which keeps large circuits in the cache.
  const lastReader = new Int32Array(aig.size);
  for (const v of others) lastReader[aig.left[v] >> 1] = lastReader[aig.right[v] >> 1] = v;
  for (const lit of system.next) lastReader[variableOf(lit)] = 0;
  lastReader[variableOf(hit)] = 0;
  const free: number[] = [];
  const release = (fanIn: number, reader: number): void => {
    if (lastReader[fanIn] !== reader || fanIn < firstGate || isConstraint[fanIn]) return;
    free.push(addresses[fanIn]);
  };
  for (const v of others) {
    release(aig.left[v] >> 1, v);
    release(aig.right[v] >> 1, v);
    addresses[v] = free.pop() ?? take(1);
  }

  const operand = (lit: Lit): number =>
    addresses[lit >> 1] + (lit & 1) + READS_INPUT * readsInput[lit >> 1];
  const gates = new Int32Array(3 * all.length);
  let at = 0;
  for (const part of [fixed, repairable, others]) {
    for (const v of part) {
      gates[at++] = addresses[v];
      gates[at++] = operand(aig.left[v]);
      gates[at++] = operand(aig.right[v]);
    }
  }
  return {
    ...{ gates, repairable: [fixed.length, fixed.length + repairable.length] },
    ...{ next: system.next.map(operand), legal: operand(legal), hit: operand(hit) },
    ...{ latches, genes, end },
  };
}
