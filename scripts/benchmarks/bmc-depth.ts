// The steps that bmc clears in a given time, beside ABC's bmc3. Both get the circuit's first safety
// property, and run one after the other. Our limit is wall time and counts start-up, while ABC's is
// CPU time, so use an idle machine. A circuit that either one decides is left out. Build first.
// Usage: npx tsx scripts/benchmarks/bmc-depth.ts FOLDER [SECONDS] [NAME_PATTERN]
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { circuitOf } from '../../src/aiger/circuit.js';
import { readAiger } from '../../src/aiger/read.js';
import { writeAiger } from '../../src/aiger/write.js';
import type { Summary } from '../../src/check/types.js';
import { columns } from '../../src/cli/terminal.js';
import { builtFile } from '../../src/io/built-file.js';
import { withCommas } from '../../src/io/text.js';
import { removeResetFunctions } from '../../src/system/reset-functions.js';
import { withBad } from '../../src/system/transition-system.js';
import { runAbc } from './abc.js';
import { scratch } from './measure-process.js';

const [folder, limit = '10', pattern = ''] = process.argv.slice(2);
if (!/^[1-9]\d*$/.test(limit)) throw new Error('ABC takes only a whole number of seconds');

function ourSteps(): number | undefined {
  const words = ['check', 'c.aig', '--engine', 'bmc', '--jobs', '1', '--timeout', limit, '--json'];
  const run = spawnSync(process.execPath, [builtFile('latchwork.js'), ...words], {
    cwd: scratch,
    encoding: 'utf8',
  });
  const { properties } = JSON.parse(run.stdout || '{}') as Partial<Summary>;
  if (!properties) throw new Error(`check failed: ${run.stderr}`);
  const [{ verdict, bound = -1 }] = properties;
  return verdict === 'unknown' ? bound + 1 : undefined;
}

function abcSteps(): number | undefined {
  // Of ABC's readers only `&r` knows uninitialised latches; `fold` takes in the constraints.
  const output = runAbc(`&r c.aig; &put; fold; bmc3 -T ${limit}`);
  if (/was asserted|Explored all reachable|reachable states are visited/.test(output)) {
    return undefined;
  }
  const frames = /No output asserted in (-?\d+) frames/.exec(output);
  if (!frames) throw new Error(`ABC failed at bmc3: ${output}`);
  return Math.max(Number(frames[1]), 0);
}

function stepsOn(path: string): [ours: number, abc: number] | undefined {
  const { system } = removeResetFunctions(readAiger(path));
  if (system.latchCount === 0 || system.bad.length === 0) return undefined;
  writeAiger(join(scratch, 'c.aig'), circuitOf(withBad(system, system.bad.slice(0, 1))));
  const ours = ourSteps();
  if (ours === undefined) return undefined;
  const abc = abcSteps();
  return abc === undefined ? undefined : [ours, abc];
}

const rows = [[`steps in ${limit} s`, 'bmc', 'bmc3', 'ratio']];
const ratios: number[] = [];
const names = readdirSync(folder).filter((file) => /\.a[ai]g$/.test(file) && file.match(pattern));
for (const name of names) {
  const steps = stepsOn(join(folder, name));
  if (!steps) continue;
  // No step at all counts as one, so that the mean exists.
  const ratio = Math.max(steps[0], 1) / Math.max(steps[1], 1);
  ratios.push(ratio);
  rows.push([name, ...steps.map(withCommas), ratio.toFixed(2)]);
}
const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
rows.push([`geometric mean of ${ratios.length} of ${names.length}`, '', '', mean.toFixed(2)]);
console.log(columns(rows));
