// Sorts clauses over latches into those that always hold and those that do not.
import { type Lit, type Lits, not } from '../aig/literal.js';
import { circuitOf } from '../aiger/circuit.js';
import { SystemBuilder } from '../system/system-builder.js';
import type { TransitionSystem } from '../system/transition-system.js';
import { runCheck } from './run.js';
import type { CheckOptions } from './types.js';

export interface Candidate {
  readonly clause: readonly Lit[];
  /** `subsumed` is an invariant that a shorter one implies. */
  readonly status: 'invariant' | 'subsumed' | 'refuted' | 'unknown';
  /** If refuted: a step in which it can be false. */
  readonly depth?: number;
}

/** The clauses with their verdicts, the shortest first. */
export async function proveInvariants(
  system: TransitionSystem,
  clauses: readonly (readonly Lit[])[],
  options: Pick<CheckOptions, 'timeout' | 'jobs' | 'seed' | 'signal'>,
): Promise<Candidate[]> {
  if (clauses.length === 0) return [];
  const sorted = clauses.slice().sort(byLengthAndLiterals);
  const builder = new SystemBuilder();
  const translate = builder.embed(system);
  builder.bad = sorted.map((clause) => not(builder.aig.any(clause.map(translate))));
  const source = { name: 'the generated properties', load: () => circuitOf(builder.build()) };
  const { summary, closed } = await runCheck(source, options);
  await closed;

  const strongest: Lits[] = [];
  return sorted.map((clause, i): Candidate => {
    const { verdict, depth } = summary.properties[i];
    if (verdict === 'unsafe') return { clause, status: 'refuted', depth };
    if (strongest.some((other) => other.every((lit) => clause.includes(lit)))) {
      return { clause, status: 'subsumed' };
    }
    if (verdict === 'unknown') return { clause, status: 'unknown' };
    strongest.push(clause);
    return { clause, status: 'invariant' };
  });
}

function byLengthAndLiterals(a: Lits, b: Lits): number {
  const first = a.findIndex((lit, i) => lit !== b[i]);
  return a.length - b.length || (first < 0 ? 0 : a[first] - b[first]);
}
