import { type Lit, type Lits, not, type Variable, variableOf } from '../aig/literal.js';
import { PqeFormula } from './formula.js';

/** The truth tables of five variables, which fill a word. */
const COLUMNS: readonly number[] = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

/**
 * The clauses as a formula, with gates where they can be seen. Encoders number a gate after its
 * fan-ins, so we look at the clauses that share their largest variable, and ask if they define it.
 */
export function formulaWithGates(clauses: readonly Lits[]): PqeFormula {
  const groups = new Map<Variable, Lit[][]>();
  const others: Lits[] = [];
  for (const clause of clauses) {
    const lits = [...new Set(clause)].sort((a, b) => b - a);
    if (lits.some((lit, i) => lits[i + 1] === not(lit))) continue;
    if (lits.length < 2 || variableOf(lits[lits.length - 1]) === 0) others.push(clause);
    else if (!groups.get(variableOf(lits[0]))?.push(lits)) groups.set(variableOf(lits[0]), [lits]);
  }
  const formula = new PqeFormula();
  for (const variable of Int32Array.from(groups.keys()).sort()) {
    const group = groups.get(variable) ?? [];
    if (isConjunction(group) || isSmallFunction(group)) formula.defineGate(variable, group);
    else for (const clause of group) others.push(clause);
  }
  for (const clause of others) formula.addClause(clause);
  return formula;
}

/** One long clause, and for each of its other literals the binary clause that opposes it. */
function isConjunction(group: readonly Lit[][]): boolean {
  const long = group.find((clause) => clause.length === group.length);
  if (!long) return false;
  const unopposed = new Set(long.slice(1));
  return group.every(
    (clause) =>
      clause === long ||
      (clause.length === 2 && clause[0] === not(long[0]) && unopposed.delete(not(clause[1]))),
  );
}

/** Do the clauses force exactly one value, whatever their few other variables are? */
function isSmallFunction(group: readonly Lit[][]): boolean {
  const fanins: Variable[] = [];
  const forced = [0, 0];
  for (const clause of group) {
    let falsified = -1;
    for (const lit of clause.slice(1)) {
      if (!fanins.includes(variableOf(lit))) fanins.push(variableOf(lit));
      if (fanins.length > COLUMNS.length) return false;
      const column = COLUMNS[fanins.indexOf(variableOf(lit))];
      falsified &= lit & 1 ? column : ~column;
    }
    forced[clause[0] & 1] |= falsified;
  }
  return (forced[0] ^ forced[1]) === -1;
}
