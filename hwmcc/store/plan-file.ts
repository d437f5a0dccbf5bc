import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../src/io/input-error.js';
import { systemCause } from '../../src/io/system-error.js';
import { writeWhole } from '../../src/io/write.js';
import { type Entrant, type Instance, type Plan, type Settings, titleOf } from '../model.js';

export const PLAN_FILE: string = 'bench.json';

/** The version covers the plan and the result log. */
const FORMAT = { format: 'latchwork-bench', version: 1 } as const;

export const hasPlan = (folder: string): boolean => existsSync(join(folder, PLAN_FILE));

export function writePlan(folder: string, plan: Plan): void {
  writeWhole(join(folder, PLAN_FILE), `${JSON.stringify({ ...FORMAT, ...plan }, undefined, 1)}\n`);
}

export function readPlan(folder: string): Plan {
  const path = join(folder, PLAN_FILE);
  const refusal = (cause: string): InputError => InputError.inFile(path, undefined, cause);
  if (!hasPlan(folder)) {
    const cause = `has no ${PLAN_FILE}: name the folder that was given to \`bench --out\``;
    throw InputError.inFile(folder, undefined, cause);
  }
  let stored: (Plan & Record<keyof typeof FORMAT, unknown>) | null;
  try {
    stored = JSON.parse(readFileSync(path, 'utf8')) as typeof stored;
  } catch (error) {
    throw refusal(error instanceof SyntaxError ? 'it is damaged' : systemCause(error));
  }
  if (stored?.format !== FORMAT.format) throw refusal('it was not written by `latchwork bench`');
  if (stored.version !== FORMAT.version) {
    const versions = `${String(stored.version)}, and this Latchwork reads ${FORMAT.version}`;
    throw refusal(`its format has version ${versions}`);
  }
  if (!stored.settings || ![stored.entrants, stored.instances].every(Array.isArray)) {
    throw refusal('it is damaged');
  }
  return stored;
}

function changesIn<T>(
  noun: string,
  before: readonly T[],
  now: readonly T[],
  nameOf: (item: T) => string,
  contentOf: (item: T) => string,
): string[] {
  const [old, fresh] = [before, now].map(
    (items) => new Map(items.map((item) => [nameOf(item), contentOf(item)])),
  );
  return [...new Set([...old.keys(), ...fresh.keys()])].flatMap((name) => {
    if (old.get(name) === fresh.get(name)) return [];
    const change = !old.has(name) ? 'is new' : fresh.has(name) ? 'has changed' : 'is missing';
    return [`the ${noun} ${name} ${change}`];
  });
}

/** Why results of the two plans may not be mixed. Where the files lie does not matter. */
export function differences(before: Plan, now: Plan): string[] {
  const names = Object.keys({ ...before.settings, ...now.settings }) as (keyof Settings)[];
  const shown = ({ settings }: Plan, name: keyof Settings): string =>
    String(settings[name] ?? 'not set');
  const entrant = ({ kind, words, version }: Entrant): string =>
    JSON.stringify([kind, words, version]);
  return [
    ...names
      .filter((name) => before.settings[name] !== now.settings[name])
      .map((name) => `${name} was ${shown(before, name)} and is now ${shown(now, name)}`),
    ...changesIn('engine', before.entrants, now.entrants, ({ name }) => name, entrant),
    ...changesIn<Instance>('circuit', before.instances, now.instances, titleOf, (i) => i.sha256),
  ];
}
