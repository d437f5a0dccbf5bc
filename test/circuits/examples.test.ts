import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { EXAMPLES } from '../../circuits/examples.js';
import { ic3 } from '../../engines/ic3/ic3.js';
import { formatAiger, formatOfPath } from '../../src/aiger/write.js';
import { runEngine } from '../support/run-engine.js';

test.each(Object.entries(EXAMPLES))(
  '%s is what its generator and its name say',
  (name, generate) => {
    const circuit = generate();
    expect(readFileSync(`circuits/${name}`)).toEqual(formatAiger(circuit, formatOfPath(name)));
    if (!/-(safe|buggy)\./.test(name)) return;
    expect(runEngine(ic3, circuit).verdict).toBe(name.includes('buggy') ? 'unsafe' : 'safe');
  },
);
