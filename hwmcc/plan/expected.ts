// Finds the circuits that the rows of a table of expected results speak of.
import { dirname, posix, relative, resolve } from 'node:path';
import { InputError } from '../../src/io/input-error.js';
import { readInput } from '../../src/io/read.js';
import { counted, quoted } from '../../src/io/text.js';
import type { Claim, Decided, Instance, Plan } from '../model.js';
import { type ExpectedRow, readExpectedTable } from './expected-table.js';
import { CIRCUIT_EXTENSION } from './instances.js';

type Circuits = Pick<Plan, 'root' | 'instances'>;

const tidy = (path: string): string => posix.normalize(path.normalize().replaceAll('\\', '/'));
const stemOf = (path: string): string => tidy(path).replace(CIRCUIT_EXTENSION, '');

function groupBy<T>(items: Iterable<T>, keysOf: (item: T) => string[]): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    for (const key of keysOf(item)) if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** "a/b/c", "b/c", "c". */
const suffixesOf = (path: string): string[] =>
  path.split('/').map((_, start, parts) => parts.slice(start).join('/'));

/**
 * A name is a path from the table's folder or from the root, or else the end of a path. Its
 * extension counts only where it tells two circuits apart.
 */
function matcher(root: string, circuits: string[], folder: string): (name: string) => string[] {
  const byStem = groupBy(circuits, (circuit) => [stemOf(circuit)]);
  const bySuffix = groupBy(circuits, (circuit) => suffixesOf(stemOf(resolve(root, circuit))));
  return (name) => {
    const stem = stemOf(name);
    const found =
      byStem.get(tidy(relative(root, resolve(folder, stem)))) ??
      byStem.get(stem) ??
      bySuffix.get(stem) ??
      [];
    const base = posix.basename(tidy(name));
    const exact = found.filter((circuit) => posix.basename(tidy(circuit)) === base);
    return exact.length > 0 ? exact : found;
  };
}

/** `said` holds verdicts by property, and the whole circuit's under ''. */
function claimFor(instance: Instance, said: Map<string, ExpectedRow>, isAlone: boolean): Claim {
  const whole = said.get('')?.verdict ?? 'unknown';
  const properties = instance.covers.flatMap((id): [string, Decided][] => {
    const row = said.get(id);
    return row ? [[id, row.verdict as Decided]] : [];
  });
  // That a circuit is unsafe says nothing about any one of its several properties.
  const verdict = whole === 'safe' || isAlone ? whole : 'unknown';
  return { verdict, ...(properties.length > 0 && { properties: Object.fromEntries(properties) }) };
}

/** What the files say about each instance. */
export function readExpected(
  paths: readonly string[],
  { root, instances }: Circuits,
  warn: (message: string) => void,
): Claim[] {
  const byCircuit = groupBy(instances, ({ circuit }) => [circuit]);
  const said = new Map<string, Map<string, ExpectedRow>>();
  for (const path of paths) {
    const input = readInput(path);
    const match = matcher(root, [...byCircuit.keys()], dirname(path));
    let matched = 0;
    const table = readExpectedTable(input);
    if (table.every(({ verdict }) => verdict === 'unknown')) {
      throw InputError.inFile(input.name, undefined, 'no row says safe or unsafe');
    }
    for (const row of table) {
      const refusal = (cause: string): InputError =>
        InputError.inFile(input.name, `line ${row.line}`, cause);
      const circuits = match(row.circuit);
      const other = circuits.find((circuit) => stemOf(circuit) !== stemOf(circuits[0]));
      if (other) throw refusal(`the name fits both ${circuits[0]} and ${other}: add its folder`);
      for (const circuit of circuits) {
        matched++;
        const rows = said.get(circuit) ?? new Map<string, ExpectedRow>();
        said.set(circuit, rows);
        if (row.verdict === 'unknown') continue;
        const parts = byCircuit.get(circuit) ?? [];
        const id = row.property ?? '';
        if (id && parts[0].covers.length > 0 && !parts.some(({ covers }) => covers.includes(id))) {
          throw refusal(`${circuit} has no property ${quoted(id)}`);
        }
        const earlier = rows.get(id);
        if (earlier && earlier.verdict !== row.verdict) {
          throw refusal(
            `${circuit} is ${row.verdict} here but ${earlier.verdict} on line ${earlier.line}`,
          );
        }
        rows.set(id, row);
      }
    }
    if (matched === 0) {
      const cause = `no row names one of the circuits, such as ${instances[0].circuit}`;
      throw InputError.inFile(input.name, undefined, cause);
    }
  }
  const unlisted = [...byCircuit.keys()].filter((circuit) => !said.has(circuit));
  if (unlisted.length > 0) {
    warn(
      `the expected results leave out ${counted(unlisted.length, 'circuit')}, such as ${unlisted[0]}`,
    );
  }
  return instances.map((instance) => {
    const isAlone = byCircuit.get(instance.circuit)?.length === 1;
    return claimFor(instance, said.get(instance.circuit) ?? new Map(), isAlone);
  });
}
