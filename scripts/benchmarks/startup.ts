// Start-up time, and the time and memory to load large circuits. Build first.
// Usage: npx tsx scripts/benchmarks/startup.ts
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { NONE } from '../../src/aig/literal.js';
import { Random } from '../../src/aig/random.js';
import { type Circuit, circuitOf } from '../../src/aiger/circuit.js';
import { formatAiger, writeAiger } from '../../src/aiger/write.js';
import { columns } from '../../src/cli/terminal.js';
import { builtFile } from '../../src/io/built-file.js';
import { measureNode, scratch, type Usage, USAGE_HEADING, usageCells } from './measure-process.js';

const LEAVES = 1000;
const REPEATS = 11;
const program = builtFile('latchwork.js');

/** Each gate reads the one before, so the circuit is as deep as it is large, and any earlier one. */
function chain(gates: number): Circuit {
  const random = new Random(1);
  const size = 1 + 2 * LEAVES + gates;
  const [left, right] = [new Int32Array(size).fill(NONE), new Int32Array(size).fill(NONE)];
  for (let v = size - gates; v < size; v++) {
    left[v] = 2 * (v - 1) + random.below(2);
    right[v] = 2 + random.below(2 * (v - 2));
  }
  const next = new Int32Array(LEAVES).map(() => random.below(2 * size));
  return circuitOf({
    ...{ aig: { size, left, right }, inputCount: LEAVES, latchCount: LEAVES },
    ...{ next, reset: new Int32Array(LEAVES), bad: [2 * (size - 1)] },
    ...{ constraints: [], justice: [], fairness: [] },
  });
}

/** In ASCII with the gates in reverse, so that each is used before its line. */
function backwards(gates: number): string {
  const lines = formatAiger(chain(gates), 'ascii').toString().trimEnd().split('\n');
  return `${lines.slice(0, -gates).concat(lines.slice(-gates).reverse()).join('\n')}\n`;
}

function median(args: readonly string[]): Usage {
  const runs = Array.from({ length: REPEATS }, () => measureNode(args));
  return runs.sort((a, b) => a.wallSeconds - b.wallSeconds)[REPEATS >> 1];
}

const rows = [['', ...USAGE_HEADING]];
writeFileSync(join(scratch, 'trivial.aag'), 'aag 1 0 1 0 0 1\n2 2\n2\n');
const [node, trivial] = [median(['-e', '0']), median([program, 'check', 'trivial.aag'])];
rows.push(['node -e 0', ...usageCells(node)], ['check, one latch', ...usageCells(trivial)]);

const load = (name: string): string[] => usageCells(measureNode([program, 'info', name]));
for (const millions of [1, 10]) {
  const circuit = chain(millions * 1e6);
  for (const name of ['chain.aig', 'chain.aag']) {
    writeAiger(join(scratch, name), circuit);
    rows.push([`info, ${millions} million gates, ${name.slice(-4)}`, ...load(name)]);
  }
}
writeFileSync(join(scratch, 'backwards.aag'), backwards(1e6));
rows.push(['info, 1 million gates, .aag in reverse order', ...load('backwards.aag')]);

console.log(columns(rows));
const ratio = (trivial.wallSeconds / node.wallSeconds).toFixed(1);
console.log(`\nA trivial check takes ${ratio} times as long as node -e 0 (medians of ${REPEATS}).`);
