// Gate evaluations per second of CPU time: sim beside ABC's &sim and sim3. All three get the same
// circuit without its constraints, and are credited with its gates times the patterns simulated.
// A circuit in which one of them finds a bug is left out, since that ends its run.
// Usage: npx tsx scripts/benchmarks/sim.ts FOLDER [SECONDS] [NAME_PATTERN]
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { sim } from '../../engines/sim/sim.js';
import { circuitOf } from '../../src/aiger/circuit.js';
import { readAiger } from '../../src/aiger/read.js';
import { writeAiger } from '../../src/aiger/write.js';
import { columns } from '../../src/cli/terminal.js';
import { reduce } from '../../src/simplify/reduction.js';
import { removeResetFunctions } from '../../src/system/reset-functions.js';
import { withBad } from '../../src/system/transition-system.js';
import { runAbc } from './abc.js';
import { tryEngine } from './engine-trial.js';
import { scratch } from './measure-process.js';

const [folder, limit = '1', pattern = ''] = process.argv.slice(2);
const seconds = Number(limit);
/** sim3's default. Its words have 64 bits, and those of &sim 32. */
const WORDS = 50;
const FRAMES_A_ROUND = 20;
/** Only sizes ABC's runs, so that they last about as long as ours. */
const EXPECTED_RATE = 2e10;

/** The CPU time of a command, or undefined if it found a bug. */
function abcSeconds(load: string, command: string): number | undefined {
  const output = runAbc(`${load}; time; ${command}; time`);
  if (output.includes('was asserted')) return undefined;
  const elapsed = Array.from(output.matchAll(/elapse: ([\d.]+)/g)).at(1);
  if (!elapsed) throw new Error(`ABC failed at ${command}: ${output}`);
  return Number(elapsed[1]);
}

async function ratesOn(path: string): Promise<{ gates: number; rates: number[] } | undefined> {
  const { system: whole } = removeResetFunctions(readAiger(path));
  const { system } = reduce({ ...withBad(whole, whole.bad.slice(0, 1)), constraints: [] });
  const gates = system.aig.size - 1 - system.inputCount - system.latchCount;
  if (system.latchCount === 0 || gates === 0) return undefined;
  const ours = await tryEngine(sim, {}, system, seconds);
  if (ours.verdict !== 'unknown') return undefined;

  writeAiger(join(scratch, 'c.aig'), {
    ...circuitOf(system),
    outputs: system.bad,
    outputsAreBad: true,
  });
  const rounds = Math.ceil((seconds * EXPECTED_RATE) / (gates * 64 * WORDS * FRAMES_A_ROUND));
  const frames = rounds * FRAMES_A_ROUND;
  const plain = abcSeconds('&r c.aig', `&sim -W ${2 * WORDS} -F ${frames}`);
  const rarity = abcSeconds('&r c.aig; &put', `sim3 -W ${WORDS} -F ${FRAMES_A_ROUND} -R ${rounds}`);
  if (!plain || !rarity) return undefined;
  const patterns = frames * 64 * WORDS;
  const speeds = [(ours.statistics.steps ?? 0) / ours.seconds, patterns / plain, patterns / rarity];
  return { gates, rates: speeds.map((speed) => (speed * gates) / 1e9) };
}

const rows = [['billions a second', 'gates', 'sim', '&sim', 'sim3']];
const all: number[][] = [];
for (const name of readdirSync(folder).filter(
  (file) => /\.a[ai]g$/.test(file) && file.match(pattern),
)) {
  const result = await ratesOn(join(folder, name));
  if (!result) continue;
  all.push(result.rates);
  rows.push([name, `${result.gates}`, ...result.rates.map((rate) => rate.toFixed(1))]);
}
const mean = (i: number): number =>
  Math.exp(all.reduce((sum, rates) => sum + Math.log(rates[i]), 0) / all.length);
rows.push([`geometric mean of ${all.length}`, '', ...[0, 1, 2].map((i) => mean(i).toFixed(1))]);
console.log(columns(rows));
