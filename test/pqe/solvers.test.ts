import fc from 'fast-check';
import { describe, it } from 'vitest';
import { createPqe } from '../../src/pqe/solvers.js';
import { pqeCases, pqeContract } from '../support/pqe-oracle.js';

describe.each(['eg', 'eg-plus'])('%s', (name) => {
  const contract = pqeContract((formula, context) => createPqe(name, formula, context));
  it.each(Object.entries(contract))('%s', (_, property) => {
    fc.assert(fc.property(pqeCases(), property), { seed: 1, numRuns: 300 });
  });
});
