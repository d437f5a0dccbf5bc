// Finds, writes, replays and dumps ever longer witnesses, to show that the cost is linear. Build first.
// Usage: npx tsx scripts/benchmarks/long-witness.ts [STEPS...]
import { join } from 'node:path';
import { counter } from '../../circuits/counter.js';
import { writeAiger } from '../../src/aiger/write.js';
import { columns } from '../../src/cli/terminal.js';
import { builtFile } from '../../src/io/built-file.js';
import { withCommas } from '../../src/io/text.js';
import { measureNode, scratch, USAGE_HEADING, usageCells } from './measure-process.js';

const program = builtFile('latchwork.js');
const lengths = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [5e4, 1e5, 2e5, 4e5];

const rows = [['failing step', 'command', ...USAGE_HEADING]];
for (const steps of lengths) {
  writeAiger(join(scratch, 'counter.aig'), counter(steps - 1, true));
  const search = ['--engine', 'sim', '--jobs', '1', '--witness', 'bug.aiw'];
  const check = measureNode([program, 'check', 'counter.aig', ...search], 10);
  const replay = measureNode([program, 'replay', 'counter.aig', 'bug.aiw', '--vcd', 'bug.vcd']);
  const step = withCommas(Number(/at step (\d+)/.exec(replay.stdout)?.[1]));
  rows.push(
    [step, 'check --witness', ...usageCells(check)],
    ['', 'replay --vcd', ...usageCells(replay)],
  );
}
console.log(columns(rows));
