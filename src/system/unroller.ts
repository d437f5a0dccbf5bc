import { IntList } from '../aig/int-list.js';
import { FALSE, imageOf, type Lit, literalOf, NONE, not, TRUE } from '../aig/literal.js';
import { inputLit, latchLit } from '../aig/netlist.js';
import type { Solver } from '../sat/solver.js';
import { encodedLit, encodeGates, type GateCnf, stepRoots } from './gate-cnf.js';
import type { Trace } from './trace.js';
import { hasResetFunction, type TransitionSystem } from './transition-system.js';

/** The part of a solver that an unrolling writes to and reads from. */
export type ClauseSink = Pick<Solver, 'newLiteral' | 'addClause' | 'value'>;

/** Finds gates that are constant in a step, though no constant reaches them. */
export interface Sweeper {
  beginStep(step: number): void;
  /** The constant that a gate of the clauses seems to be in this step, or NONE. */
  suspected(gate: number): Lit;
  /** Do the solver's clauses imply `lit`, which says that the gate is that constant? */
  proves(gate: number, lit: Lit): boolean;
}

const SATISFIED: number = -1;

/**
 * Copies of a system's step, end to end, in a solver. Each step is first worked out as nodes, with
 * constants propagated and gates shared with earlier steps; a node gets clauses only when it is
 * asked for. Constraints are the caller's to assert.
 */
export class Unroller {
  /** By step and variable: a literal over nodes. Node 0 is the constant. */
  private readonly steps: Int32Array[] = [];
  // By node: where it first stood, and its literal in the solver or NONE.
  private readonly nodeSteps: IntList = new IntList();
  private readonly nodeVariables: IntList = new IntList();
  private readonly nodeLits: IntList = new IntList();
  private readonly pending: IntList = new IntList();
  /** A clause of each length: to shorten an array is slow. */
  private readonly clausesByLength: Int32Array[] = [];
  /** After `openLiterals`: one of those that it counted. */
  private lastOpen: Lit = NONE;

  /** Only leaves and the roots of `cnf` can be asked for. */
  constructor(
    private readonly system: TransitionSystem,
    private readonly solver: ClauseSink,
    private readonly start: 'initial' | 'anywhere' = 'initial',
    private readonly cnf: GateCnf = encodeGates(system.aig, stepRoots(system)),
    private readonly sweeper?: Sweeper,
  ) {
    if (start === 'initial' && system.reset.some((_, i) => hasResetFunction(system, i))) {
      throw new Error('reset functions must be removed before unrolling');
    }
    this.addNode(0, 0);
    this.nodeLits.items[0] = FALSE;
  }

  /** The solver's literal, perhaps a constant, for a signal in a step. */
  at(step: number, lit: Lit): Lit {
    const nodeLit = this.nodeAt(step, lit);
    this.encode(nodeLit >> 1);
    return imageOf(this.nodeLits.items, nodeLit);
  }

  /** The path in the solver's model. What was never encoded is 0. */
  trace(lastStep: number): Trace {
    const { system } = this;
    const read = (step: number, leaf: Lit): number => {
      const nodeLit = this.nodeAt(step, leaf);
      const lit = this.nodeLits.items[nodeLit >> 1];
      return Number(lit > TRUE && this.solver.value(lit)) ^ (nodeLit & 1);
    };
    return {
      initial: new Uint8Array(system.latchCount).map((_, i) => read(0, latchLit(system, i))),
      inputs: Array.from({ length: lastStep + 1 }, (_, step) =>
        new Uint8Array(system.inputCount).map((_, i) => read(step, inputLit(i))),
      ),
    };
  }

  private nodeAt(step: number, lit: Lit): Lit {
    while (this.steps.length <= step) this.addStep();
    return imageOf(this.steps[step], encodedLit(this.cnf, lit));
  }

  private addNode(step: number, variable: number): Lit {
    this.nodeSteps.push(step);
    this.nodeVariables.push(variable);
    this.nodeLits.push(NONE);
    return literalOf(this.nodeLits.length - 1);
  }

  private addStep(): void {
    const { system, cnf, steps } = this;
    const step = steps.length;
    const nodes = new Int32Array(cnf.size);
    steps.push(nodes);
    this.sweeper?.beginStep(step);
    for (let v = 1; v <= system.inputCount; v++) nodes[v] = this.addNode(step, v);
    for (let i = 0; i < system.latchCount; i++) {
      const v = latchLit(system, i) >> 1;
      if (step > 0) nodes[v] = this.nodeAt(step - 1, system.next[i]);
      else if (this.start === 'initial' && system.reset[i] <= TRUE) nodes[v] = system.reset[i];
      else nodes[v] = this.addNode(step, v);
    }
    for (let v = cnf.firstGate; v < cnf.size; v++) {
      let lit = this.repeated(step, v);
      if (lit === NONE) lit = this.folded(nodes, v);
      nodes[v] = lit === NONE ? this.addNode(step, v) : lit;
      if (lit === NONE && this.sweeper) nodes[v] = this.swept(this.sweeper, v, nodes[v]);
    }
  }

  /** The constant that a new node is proved to be, or else the node. */
  private swept(sweeper: Sweeper, gate: number, nodeLit: Lit): Lit {
    const constant = sweeper.suspected(gate);
    if (constant === NONE) return nodeLit;
    this.encode(nodeLit >> 1);
    const claim = imageOf(this.nodeLits.items, nodeLit) ^ not(constant);
    return sweeper.proves(gate, claim) ? constant : nodeLit;
  }

  /** The gate's node in the step before, if its fan-ins have not changed since. */
  private repeated(step: number, gate: number): Lit {
    if (step === 0) return NONE;
    const { starts, clauses } = this.cnf;
    const now = this.steps[step];
    const before = this.steps[step - 1];
    for (let at = starts[gate]; at < starts[gate + 1]; at += clauses[at] + 1) {
      for (let i = at + clauses[at]; i > at + 1; i--) {
        if (now[clauses[i] >> 1] !== before[clauses[i] >> 1]) return NONE;
      }
    }
    return before[gate];
  }

  /** The constant or the fan-in that the gate comes down to, or NONE. */
  private folded(nodes: Int32Array, gate: number): Lit {
    const { starts, clauses } = this.cnf;
    let canBeForced = 0;
    let sufficient = NONE;
    let necessary = NONE;
    for (let at = starts[gate]; at < starts[gate + 1]; at += clauses[at] + 1) {
      const open = this.openLiterals(nodes, at);
      const negative = clauses[at + 1] & 1;
      if (open === SATISFIED) continue;
      if (open === 0) return TRUE ^ negative;
      canBeForced |= 1 << negative;
      if (open > 1) continue;
      if (negative) necessary = this.lastOpen;
      else sufficient = not(this.lastOpen);
    }
    if (canBeForced !== 3) return canBeForced & 1 ? TRUE : FALSE;
    return sufficient === necessary ? sufficient : NONE;
  }

  /** How many of a clause's fan-in literals are not constant, or SATISFIED. */
  private openLiterals(nodes: Int32Array, at: number): number {
    const { clauses } = this.cnf;
    let open = 0;
    for (let i = at + clauses[at]; i > at + 1; i--) {
      const lit = imageOf(nodes, clauses[i]);
      if (lit === TRUE) return SATISFIED;
      if (lit === FALSE || (open > 0 && lit === this.lastOpen)) continue;
      this.lastOpen = lit;
      open++;
    }
    return open;
  }

  private encode(root: number): void {
    const { pending, nodeLits } = this;
    pending.length = 0;
    pending.push(root);
    // A node is pushed again, inverted, to get its clauses after its fan-ins.
    while (pending.length > 0) {
      const node = pending.pop();
      if (node < 0) this.addClauses(~node);
      else if (nodeLits.items[node] === NONE) {
        pending.push(~node);
        this.requestFanins(node);
      }
    }
  }

  /** Stacks the node's fan-ins that have no literal yet. */
  private requestFanins(node: number): void {
    const { pending } = this;
    const { starts, clauses } = this.cnf;
    const gate = this.nodeVariables.items[node];
    const nodes = this.steps[this.nodeSteps.items[node]];
    for (let at = starts[gate]; at < starts[gate + 1]; at += clauses[at] + 1) {
      if (this.openLiterals(nodes, at) === SATISFIED) continue;
      for (let i = at + clauses[at]; i > at + 1; i--) {
        const fanin = nodes[clauses[i] >> 1] >> 1;
        if (this.nodeLits.items[fanin] === NONE) pending.push(fanin);
      }
    }
  }

  private addClauses(node: number): void {
    const { starts, clauses } = this.cnf;
    const gate = this.nodeVariables.items[node];
    const nodes = this.steps[this.nodeSteps.items[node]];
    const lits = this.nodeLits.items;
    lits[node] = this.solver.newLiteral();
    for (let at = starts[gate]; at < starts[gate + 1]; at += clauses[at] + 1) {
      const length = this.countOpen(nodes, at);
      if (length === SATISFIED) continue;
      const clause = (this.clausesByLength[length] ??= new Int32Array(length));
      for (let i = at + 1, filled = 0; filled < length; i++) {
        const nodeLit = imageOf(nodes, clauses[i]);
        if (nodeLit !== FALSE) clause[filled++] = imageOf(lits, nodeLit);
      }
      this.solver.addClause(clause);
    }
  }

  /** How many of a clause's literals are not constant, or SATISFIED. */
  private countOpen(nodes: Int32Array, at: number): number {
    const { clauses } = this.cnf;
    let count = 0;
    for (let i = at + clauses[at]; i > at; i--) {
      const lit = imageOf(nodes, clauses[i]);
      if (lit === TRUE) return SATISFIED;
      if (lit !== FALSE) count++;
    }
    return count;
  }
}
