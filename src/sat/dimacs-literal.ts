import type { Lit } from '../aig/literal.js';

/** For outside solvers, which have no constant: their variable 1 is ours 0, and must be false. */
export const toShiftedDimacs = (lit: Lit): number => (lit & 1 ? -((lit >> 1) + 1) : (lit >> 1) + 1);
