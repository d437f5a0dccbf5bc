import { AigBuilder } from '../../src/aig/aig.js';
import { FALSE, type Lit, NONE, not, TRUE } from '../../src/aig/literal.js';
import { latchLit } from '../../src/aig/netlist.js';
import type { ProofSolver } from '../../src/sat/proof-solver.js';
import type { GateCnf } from '../../src/system/gate-cnf.js';
import type { Trace } from '../../src/system/trace.js';
import type { TransitionSystem } from '../../src/system/transition-system.js';
import { type ClauseSink, Unroller } from '../../src/system/unroller.js';
import { Interpolator } from './interpolant.js';
import { encodeSet, type StateSet } from './state-set.js';

/**
 * The query of section 14.7 for one bound. A is a step from a set of states; B is a path from its
 * end that is bad within `bound` steps. One solver serves all sets, and keeps what it has learned.
 */
export class ApproximateImage {
  private readonly first: Unroller;
  private readonly rest: Unroller;
  private readonly interpolator: Interpolator;
  private readonly interpolants: AigBuilder = new AigBuilder();
  private active: Lit = FALSE;

  constructor(
    private readonly system: TransitionSystem,
    cnf: GateCnf,
    private readonly bound: number,
    private readonly solver: ProofSolver,
  ) {
    let clausesOfB = 0;
    const sink: ClauseSink = {
      newLiteral: () => solver.newLiteral(),
      value: (lit) => solver.value(lit),
      addClause(clause) {
        clausesOfB++;
        solver.addClause(clause);
      },
    };
    this.rest = new Unroller(system, sink, 'anywhere', cnf);
    this.first = new Unroller(system, solver, 'anywhere', cnf);
    this.requireBug(sink);

    const shared = new Int32Array(solver.newLiteral() >> 1).fill(NONE);
    for (const lit of system.constraints) solver.addClause([this.first.at(0, lit)]);
    system.next.forEach((next, i) => {
      const leaf = this.interpolants.addLeaf();
      const latch = this.rest.at(0, latchLit(system, i));
      // A literal that is new only now belongs to a latch that B does not read.
      if (latch >> 1 >= shared.length) return;
      shared[latch >> 1] = leaf;
      const value = this.first.at(0, next);
      solver.addClause([not(latch), value]);
      solver.addClause([latch, not(value)]);
    });
    this.interpolator = new Interpolator(this.interpolants, { clausesOfB, shared });
  }

  /** A superset of the successors that cannot reach a bug in time, or undefined if one can. */
  of(states: StateSet): StateSet | undefined {
    const { solver, system } = this;
    const latchAt = (i: number): Lit => this.first.at(0, latchLit(system, i));
    solver.addClause([not(this.active)]);
    this.active = solver.newLiteral();
    solver.addClause([not(this.active), encodeSet(states, solver, latchAt)]);
    if (solver.solve([this.active])) return undefined;
    const lit = this.interpolator.interpolate(solver.proof());
    return { aig: this.interpolants, latchCount: system.latchCount, lit };
  }

  /** After undefined: the path, of `bound` + 1 steps. */
  trace(): Trace {
    const { initial, inputs } = this.first.trace(0);
    return { initial, inputs: inputs.concat(this.rest.trace(this.bound - 1).inputs) };
  }

  /** The constraints have to hold only as far as the bad step. */
  private requireBug(sink: ClauseSink): void {
    const { system, rest } = this;
    let goesOn = TRUE;
    let clause: Lit[] = [];
    for (let step = 0; step < this.bound; step++) {
      if (step > 0 && system.constraints.length > 0) {
        goesOn = sink.newLiteral();
        sink.addClause(clause.concat(goesOn));
        clause = [not(goesOn)];
      }
      for (const lit of system.constraints) sink.addClause([not(goesOn), rest.at(step, lit)]);
      clause.push(rest.at(step, system.bad[0]));
    }
    sink.addClause(clause);
  }
}
