// Many properties in one run, beside one run for each, in wall time with one job. Build first.
// Usage: npx tsx scripts/benchmarks/many-properties.ts FOLDER [--limit 3] [--sample 12] [--only REGEX]
//
// An evenly spread sample of each circuit's safety properties gets `limit` seconds a property.
// Times count the properties that both ways decide: `apart` is the sum of their own runs, and
// `together` is a run on them alone. `amid` is when the last of them is decided in a run on the
// whole sample, where the undecided ones take their turns too.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { parseArgs } from 'node:util';
import { readAiger } from '../../src/aiger/read.js';
import { builtFile } from '../../src/io/built-file.js';

interface Decision {
  readonly verdict: string;
  readonly seconds: number;
}
type Decisions = ReadonlyMap<string, Decision>;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    limit: { type: 'string', default: '3' },
    sample: { type: 'string', default: '12' },
    only: { type: 'string', default: '' },
  },
});

/** Checks the properties `ids` in one run, which is ended once the `awaited` ones are decided. */
async function decide(
  file: string,
  ids: readonly string[],
  awaited: readonly string[] = ids,
): Promise<Decisions> {
  const timeout = String(Number(values.limit) * ids.length);
  const flags = [...ids.flatMap((id) => ['--property', id]), '--jobs', '1', '--timeout', timeout];
  const began = performance.now();
  const child = spawn(process.execPath, [builtFile('latchwork.js'), 'check', file, ...flags]);
  const closed = once(child, 'close');
  const decisions = new Map<string, Decision>();
  for await (const line of createInterface(child.stdout)) {
    const [, verdict, id] = /^(safe|unsafe): (b\d+) /.exec(line) ?? [];
    if (!verdict) continue;
    decisions.set(id, { verdict, seconds: (performance.now() - began) / 1000 });
    if (awaited.every((each) => decisions.has(each))) child.kill('SIGKILL');
  }
  await closed;
  return decisions;
}

async function measure(file: string): Promise<Record<string, number>> {
  const { length } = readAiger(file).bad;
  const size = Math.min(length, Number(values.sample));
  const sample = Array.from({ length: size }, (_, i) => `b${Math.floor((i * length) / size)}`);
  const apart = new Map<string, Decision>();
  for (const id of sample)
    for (const [key, decision] of await decide(file, [id])) apart.set(key, decision);

  const decided = [...apart.keys()];
  const together = decided.length > 0 ? await decide(file, decided) : apart;
  const amid =
    decided.length > 0 && decided.length < size ? await decide(file, sample, decided) : together;
  const common = decided.filter((id) => together.has(id) && amid.has(id));
  for (const id of common) {
    if ([together, amid].every((run) => run.get(id)?.verdict === apart.get(id)?.verdict)) continue;
    throw new Error(`${file}: the runs disagree on ${id}`);
  }
  const times = (run: Decisions): number[] => common.map((id) => run.get(id)?.seconds ?? 0);
  return {
    sample: size,
    decided: decided.length,
    both: common.length,
    apart: times(apart).reduce((sum, seconds) => sum + seconds, 0),
    together: Math.max(0, ...times(together)),
    amid: Math.max(0, ...times(amid)),
  };
}

const show = (name: string, row: Record<string, number>): void =>
  console.log(
    name.padEnd(26),
    Object.entries(row)
      .map(([key, value]) => `${key} ${Number(value.toFixed(2))}`)
      .join(', '),
  );

const total: Record<string, number> = {};
for (const name of readdirSync(positionals[0]).sort()) {
  if (!/\.a[ai]g$/.test(name) || !new RegExp(values.only).test(name)) continue;
  const row = await measure(join(positionals[0], name));
  show(name, row);
  for (const [key, value] of Object.entries(row)) total[key] = (total[key] ?? 0) + value;
}
show('total', total);
show('as a share of apart', {
  together: total.together / total.apart,
  amid: total.amid / total.apart,
});
