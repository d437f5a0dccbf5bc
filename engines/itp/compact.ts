import { AigBuilder } from '../../src/aig/aig.js';
import { ConeCopier } from '../../src/aig/cone.js';
import { literalOf } from '../../src/aig/literal.js';
import type { StateSet } from './image.js';

/** The set in a graph of its own. */
export function compact({ aig, lit }: StateSet, latchCount: number): StateSet {
  const target = new AigBuilder();
  const copier = new ConeCopier(aig, target);
  for (let v = 1; v <= latchCount; v++) copier.copy(literalOf(v));
  return { aig: target, lit: copier.copy(lit) };
}
