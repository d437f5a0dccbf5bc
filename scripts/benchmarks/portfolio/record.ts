// Runs each member of the portfolio alone, and writes down its progress for replay.ts.
// Usage: npx tsx scripts/benchmarks/portfolio/record.ts [--seconds 5] CIRCUIT > RECORDING.json
import { basename } from 'node:path';
import { parseArgs } from 'node:util';
import { type PortfolioEntry, portfolioFor } from '../../../engines/portfolio.js';
import type { Observation } from '../../../engines/promise.js';
import { loadEngine } from '../../../engines/registry.js';
import { readAiger } from '../../../src/aiger/read.js';
import { Solvers } from '../../../src/sat/solvers.js';
import { encodeCompactly, rememberEncoding } from '../../../src/simplify/eliminate-variables.js';
import { simplify } from '../../../src/simplify/simplify.js';
import { type TransitionSystem, withBad } from '../../../src/system/transition-system.js';
import { cpuSeconds } from '../cpu-time.js';
import { tryEngine } from '../engine-trial.js';
import { nameOf, type Recording, type Solo } from './recording.js';

/** Once a member has answered, the others run only so many times as long: no schedule gives them more. */
const LEEWAY: number = 1.5;
const LEAST_SECONDS: number = 0.4;

async function runAlone(
  member: PortfolioEntry,
  system: TransitionSystem,
  limit: number,
): Promise<Solo> {
  const observations: Observation[] = [];
  const observe = (seen: Observation): void => {
    const due = 1.1 * (observations.at(-1)?.seconds ?? 0) + 0.02;
    if (seen.seconds >= due) observations.push(structuredClone(seen));
  };
  const engine = await loadEngine(member.engine);
  const { verdict, seconds } = await tryEngine(engine, member.options, system, limit, { observe });
  const end = verdict !== 'unknown' ? 'solved' : seconds < limit ? 'gave-up' : 'stopped';
  return { end, seconds, observations };
}

async function record(path: string, limit: number): Promise<Recording> {
  const circuit = readAiger(path);
  const original = withBad(circuit, circuit.bad.slice(0, 1));
  const context = { solvers: new Solvers(), checkpoint: (): void => {}, seed: 0 };
  const systems: Record<string, TransitionSystem> = {};
  const levels: Record<string, Recording['levels'][string]> = {};
  const solos: Record<string, Solo> = {};
  for (const member of portfolioFor(1)) {
    if (!systems[member.simplify]) {
      const start = cpuSeconds();
      const { system } = simplify(original, member.simplify, context);
      rememberEncoding(system, encodeCompactly(system, context.checkpoint));
      systems[member.simplify] = system;
      levels[member.simplify] = { seconds: cpuSeconds() - start, gates: system.aig.size };
    }
    const solo = await runAlone(member, systems[member.simplify], limit);
    solos[nameOf(member)] = solo;
    if (solo.end === 'solved') limit = Math.min(limit, LEAST_SECONDS + LEEWAY * solo.seconds);
  }
  return { circuit: basename(path), levels, solos };
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seconds: { type: 'string', default: '5' } },
});
void record(positionals[0], Number(values.seconds)).then((recording) =>
  console.log(JSON.stringify(recording)),
);
