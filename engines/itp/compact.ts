// Interpolants from resolution proofs are highly redundant, and each is an input of the next query.
// Any set between the successors and the interpolant serves as well, and a few short clauses often
// do for thousands of gates. Where they do not, as with parity, the gates are swept.
import { type Lit, not } from '../../src/aig/literal.js';
import { latchLit } from '../../src/aig/netlist.js';
import type { ConeSolver, GateLibrary } from '../../src/sat/cone-solver.js';
import { findEqualSignals, type PassContext } from '../../src/simplify/correspondence.js';
import { defineGates, encodedLit, encodeGates, type GateCnf } from '../../src/system/gate-cnf.js';
import type { TransitionSystem } from '../../src/system/transition-system.js';
import { encodeSet, extract, gateCount, setOfClauses, type StateSet } from './state-set.js';

/** An interpolant of fewer gates is left as it is. */
const SMALL: number = 40;
const SWEEPING_WORK_A_GATE: number = 100;
const CONFLICTS_TO_DROP: number = 50;

/** The same set, with equal gates merged. */
function sweep(set: StateSet, context: PassContext): StateSet {
  const { aig, latchCount, lit } = set;
  const none = new Int32Array(0);
  const circuit: TransitionSystem = {
    aig,
    inputCount: latchCount,
    latchCount: 0,
    next: none,
    reset: none,
    constraints: [],
    bad: [lit],
    justice: [],
    fairness: [],
  };
  const equal = findEqualSignals(circuit, 'gates', context, () => SWEEPING_WORK_A_GATE * aig.size);
  return extract(set, equal);
}

export class Compactor {
  private readonly library: GateLibrary;

  constructor(
    private readonly system: TransitionSystem,
    private readonly cnf: GateCnf,
    private readonly context: PassContext,
  ) {
    this.library = context.solvers.gateLibrary();
    defineGates(this.library, cnf);
  }

  /** A small set within the interpolant that still has every successor of `states`. */
  compact(interpolant: StateSet, states: StateSet): StateSet {
    const set = extract(interpolant);
    if (gateCount(set) < SMALL) return set;
    return this.asClauses(set, states) ?? sweep(set, this.context);
  }

  dispose(): void {
    this.library.dispose();
  }

  /** Covers the states outside the set with cubes that no step reaches, if few enough will do. */
  private asClauses(set: StateSet, states: StateSet): StateSet | undefined {
    const { system, cnf } = this;
    const setCnf = encodeGates(set.aig, [set.lit]);
    const setLibrary = this.context.solvers.gateLibrary();
    defineGates(setLibrary, setCnf);
    const [uncovered, step] = [setLibrary.createSolver(), this.library.createSolver()];
    try {
      step.reserve(cnf.size);
      step.addClause([encodeSet(states, step, (i) => latchLit(system, i))]);
      for (const lit of system.constraints) step.addClause([encodedLit(cnf, lit)]);
      const outside = [not(encodedLit(setCnf, set.lit))];
      const clauses: Lit[][] = [];
      for (let spare = gateCount(set); uncovered.solve(outside);) {
        if (spare < 0) return undefined;
        const clause = this.widen(Array.from(uncovered.justify(outside, 0)), step).map(not);
        uncovered.addClause(clause);
        clauses.push(clause);
        spare -= clause.length;
      }
      return setOfClauses(set.latchCount, clauses);
    } finally {
      step.dispose();
      uncovered.dispose();
      setLibrary.dispose();
    }
  }

  /** Drops literals from a cube that no step reaches, as long as that stays so. */
  private widen(cube: Lit[], step: ConeSolver): Lit[] {
    const after = (lit: Lit): Lit =>
      encodedLit(this.cnf, this.system.next[(lit >> 1) - 1] ^ (lit & 1));
    const coreOf = (lits: Lit[]): Lit[] => lits.filter((lit) => step.failed(after(lit)));
    if (step.solve(cube.map(after))) throw new Error('an interpolant misses a successor');
    let kept = coreOf(cube);
    for (const lit of kept) {
      const fewer = kept.filter((other) => other !== lit);
      if (fewer.length === kept.length) continue;
      // A wrong "satisfiable" only keeps a literal.
      if (step.solveLooselyWithin(CONFLICTS_TO_DROP, fewer.map(after)) === false)
        kept = coreOf(fewer);
    }
    return kept.sort((a, b) => a - b);
  }
}
