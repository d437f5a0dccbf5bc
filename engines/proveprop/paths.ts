import {
  FALSE,
  type Lit,
  type Lits,
  literalOf,
  not,
  TRUE,
  variableOf,
} from '../../src/aig/literal.js';
import { PqeFormula } from '../../src/pqe/formula.js';
import type { ConeSolver, GateLibrary } from '../../src/sat/cone-solver.js';
import { encodeCompactly } from '../../src/simplify/eliminate-variables.js';
import { stepRoots } from '../../src/system/gate-cnf.js';
import type { Stuttering } from '../../src/system/stuttering.js';
import type { Trace } from '../../src/system/trace.js';
import { type ClauseSink, Unroller } from '../../src/system/unroller.js';
import type { PqeEngineContext } from '../pqe-backend.js';

/**
 * The paths of a stuttering system (I0 ∧ T), as gates that a SAT solver and a PQE formula share.
 * They begin in an initial state, or in any state that `restrictStart` has left.
 */
export class Paths {
  readonly formula: PqeFormula = new PqeFormula();
  readonly solver: ConeSolver;
  private readonly library: GateLibrary;
  private readonly unroller: Unroller;
  private variableCount: number = 1;
  /** The clauses written for the newest variable, which is a leaf if there are none. */
  private definition: Lit[][] = [];

  constructor(
    private readonly stuttering: Stuttering,
    start: 'initial' | 'anywhere',
    { solvers, checkpoint }: PqeEngineContext,
  ) {
    this.library = solvers.gateLibrary();
    this.solver = this.library.createSolver();
    const sink: ClauseSink = {
      newLiteral: () => this.newLiteral(),
      addClause: (clause) => this.definition.push(Array.from(clause)),
      value: (lit) => this.solver.value(lit),
    };
    const { system, moves } = stuttering;
    const cnf = encodeCompactly(system, checkpoint, [...stepRoots(system), moves]);
    this.unroller = new Unroller(system, sink, start, cnf);
  }

  at(frame: number, lit: Lit): Lit {
    const result = this.unroller.at(frame, lit);
    this.endDefinition();
    return result;
  }

  allAt(frame: number, lits: Lits): Lit[] {
    return Array.from(lits, (lit) => this.at(frame, lit));
  }

  /** The cube that falsifies a clause in a frame. */
  violation(frame: number, clause: Lits): Lit[] {
    return this.allAt(frame, clause).map(not);
  }

  /** No step stutters, that of the last frame included: so the constraints hold there too. */
  moving(lastFrame: number): Lit[] {
    return Array.from({ length: lastFrame + 1 }, (_, i) => this.at(i, this.stuttering.moves));
  }

  /**
   * Clauses that put the stutter steps first and demand a legal step in the last frame. Every path
   * can be brought into this order, and a solver is spared its many permutations.
   */
  stutteringFirst(lastFrame: number): Lit[][] {
    const moves = this.moving(lastFrame);
    return moves.map((move, i) => (i < lastFrame ? [not(move), moves[i + 1]] : [move]));
  }

  /** A literal for the conjunction. */
  all(lits: Lits): Lit {
    const open = new Set(lits);
    open.delete(TRUE);
    const conjuncts = [...open];
    if (conjuncts.some((lit) => lit === FALSE || open.has(not(lit)))) return FALSE;
    if (conjuncts.length <= 1) return conjuncts[0] ?? TRUE;
    const gate = this.newLiteral();
    this.definition = conjuncts.map((lit) => [not(gate), lit]);
    this.definition.push([gate, ...conjuncts.map(not)]);
    this.endDefinition();
    return gate;
  }

  restrictStart(clause: Lits): void {
    const lits = this.allAt(0, clause);
    this.formula.addClause(lits);
    this.solver.addClause(lits);
  }

  /** The path in the solver's model. */
  trace(lastFrame: number): Trace {
    return this.unroller.trace(lastFrame);
  }

  dispose(): void {
    this.solver.dispose();
    this.library.dispose();
  }

  private newLiteral(): Lit {
    this.endDefinition();
    return literalOf(this.variableCount++);
  }

  private endDefinition(): void {
    const { definition } = this;
    if (definition.length === 0) return;
    const gate = variableOf(definition[0][0]);
    this.formula.defineGate(gate, definition);
    const flat: number[] = [];
    for (const clause of definition) {
      flat.push(clause.length);
      for (const lit of clause) flat.push(lit);
    }
    this.library.define(gate, flat);
    this.definition = [];
  }
}
