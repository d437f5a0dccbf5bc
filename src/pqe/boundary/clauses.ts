import { type Lit, type Lits, not, type Variable, variableOf } from '../../aig/literal.js';

/** An assignment, as its true literals. Variables that it leaves out occur in no clause. */
export type Point = ReadonlySet<Lit>;

/** The literals in ascending order, each once. */
export const sortedClause = (lits: Lits): Lit[] => [...new Set(lits)].sort((a, b) => a - b);

export const isTautology = (sorted: Lits): boolean =>
  sorted.some((lit, i) => sorted[i + 1] === not(lit));

export const mentions = (clause: Lits, variable: Variable): boolean =>
  clause.some((lit) => variableOf(lit) === variable);

export const isFalseAt = (point: Point, clause: Lits): boolean =>
  !clause.some((lit) => point.has(lit));

/** In ascending order. */
export function variablesOf(clauses: readonly Lits[]): Variable[] {
  const variables = new Set<Variable>();
  for (const clause of clauses) for (const lit of clause) variables.add(variableOf(lit));
  return Array.from(Int32Array.from(variables).sort());
}

export function pointOf(variables: Iterable<Variable>, isTrue: (lit: Lit) => boolean): Set<Lit> {
  return new Set(Array.from(variables, (v) => (isTrue(2 * v) ? 2 * v : 2 * v + 1)));
}
