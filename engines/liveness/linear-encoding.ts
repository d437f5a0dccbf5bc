// The linear encoding of LTL (section 14.3.2), in the incremental form with past operators of
// Biere, Heljanko, Junttila, Latvala and Schuppan (LMCS 2006). Of Figure 14.3's inner iteration,
// which keeps the fixpoint of an until least, it leaves one chain: "the goal was seen in the loop".
//
// Past operators can tell the first rounds of a loop apart, so a subformula of past depth d has a
// literal for each of the rounds 0 to d. A literal implies its subformula; it need not equal it.
import { FALSE, type Lit, not, TRUE } from '../../src/aig/literal.js';
import { pastDepths } from '../../src/ltl/formula.js';
import type { NormalForm } from '../../src/ltl/normal-form.js';
import { allOf, type Loop, type PathCondition, someOf } from './loop.js';

/** Literals by node and round. */
type Table = Map<number, Lit[]>;

export class LinearEncoding implements PathCondition {
  private readonly lastRounds: readonly number[];
  /** The values in the newest step, by node and round. */
  private values: Lit[][] = [];
  /** What the newest step asks of the one after it. */
  private promised: Table = new Map();
  /** Stand-ins for the values in the loop's first and last step, wherever those are. */
  private readonly atLoopStart: Table = new Map();
  private readonly atLoopEnd: Table = new Map();
  /** By until node: its right operand has held in the loop's last round. */
  private readonly fulfilled: Map<number, Lit> = new Map();

  constructor(
    private readonly loop: Loop,
    private readonly formula: NormalForm,
  ) {
    this.lastRounds = pastDepths(formula);
  }

  addStep(step: number): void {
    const { loop, formula, values: previous, promised: owed } = this;
    const { solver } = loop;
    this.values = [];
    this.promised = new Map();
    formula.nodes.forEach((node, n) => {
      this.values.push(this.byRound(n, (round) => this.encode(n, step, round, previous)));
      if (node.operator !== 'U') return;
      const goal = inRound(this.values[node.right], Infinity);
      this.fulfilled.set(n, loop.seenBy(step, this.fulfilled.get(n) ?? FALSE, goal));
    });
    if (step === 0) solver.addClause([this.values[formula.nodes.length - 1][0]]);
    this.bind(owed, TRUE);
    this.bind(this.atLoopStart, loop.startsAt[step]);
  }

  requireAt(step: number, active: Lit): void {
    const { solver, contains } = this.loop;
    for (const [n, promises] of this.promised) {
      const starts = this.standIn(this.atLoopStart, n);
      promises.forEach((promise, round) => {
        solver.addClause([not(active), not(promise), contains[step]]);
        solver.addClause([not(active), not(promise), inRound(starts, round + 1)]);
      });
    }
    for (const [n, seen] of this.fulfilled) {
      solver.addClause([
        not(active),
        not(inRound(this.standIn(this.atLoopStart, n), Infinity)),
        seen,
      ]);
    }
    this.bind(this.atLoopEnd, active);
  }

  private encode(n: number, step: number, round: number, previous: Lit[][]): Lit {
    const { solver, startsAt, at } = this.loop;
    const node = this.formula.nodes[n];
    if (node.operator === 'atom') return at(step, node.lit);
    const [a, b] = [node.left, node.right].map((operand) => inRound(this.values[operand], round));
    const and = (...lits: Lit[]): Lit => allOf(solver, lits);
    const or = (...lits: Lit[]): Lit => someOf(solver, lits);
    const after = (m: number): Lit => {
      this.standIn(this.atLoopStart, m);
      return this.standIn(this.promised, m)[round];
    };
    const before = (m: number, atFirst: Lit): Lit => {
      const straight = step === 0 ? atFirst : inRound(previous[m], round);
      if (round === 0) return straight;
      const around = inRound(this.standIn(this.atLoopEnd, m), round - 1);
      return or(and(startsAt[step], around), and(not(startsAt[step]), straight));
    };
    switch (node.operator) {
      case '&':
        return and(a, b);
      case '|':
        return or(a, b);
      case 'X':
        return after(node.left);
      case 'U':
        return or(b, and(a, after(n)));
      case 'R':
        return and(b, or(a, after(n)));
      case 'Y':
        return before(node.left, FALSE);
      case 'Z':
        return before(node.left, TRUE);
      case 'S':
        return or(b, and(a, before(n, FALSE)));
      case 'T':
        return and(b, or(a, before(n, TRUE)));
    }
  }

  /** Under `guard`, each literal of the table implies its subformula in the newest step. */
  private bind(table: Table, guard: Lit): void {
    for (const [n, lits] of table) {
      lits.forEach((lit, round) => {
        this.loop.solver.addClause([not(guard), not(lit), this.values[n][round]]);
      });
    }
  }

  /** The table's literals for a node, made at first use. */
  private standIn(table: Table, n: number): Lit[] {
    const lits = table.get(n) ?? this.byRound(n, () => this.loop.solver.newLiteral());
    table.set(n, lits);
    return lits;
  }

  private byRound(n: number, make: (round: number) => Lit): Lit[] {
    return Array.from({ length: this.lastRounds[n] + 1 }, (_, round) => make(round));
  }
}

/** A subformula's last round stands for all later ones. */
const inRound = (lits: readonly Lit[], round: number): Lit =>
  lits[Math.min(round, lits.length - 1)];
