// The five conditions on a witness circuit, as Certifaiger states them (Froleyks, Yu, Biere and
// Heljanko). The first three say that the certificate simulates the model; the last two, that its
// own property is inductive. Next states are substituted rather than equated, so hashing settles
// whatever the two circuits have in common.
import { type Aig, AigBuilder } from '../aig/aig.js';
import { ConeCopier } from '../aig/cone.js';
import { type Lit, not, TRUE } from '../aig/literal.js';
import { isLatch, latchIndex, latchLits, type Netlist } from '../aig/netlist.js';
import type { Mapping } from './mapping.js';

export type ConditionName = 'reset' | 'transition' | 'safety' | 'base' | 'inductive';

/** The condition holds if the given literals imply every claim. */
export interface Condition {
  readonly name: ConditionName;
  readonly aig: Aig;
  readonly given: readonly Lit[];
  readonly claims: readonly Lit[];
}

/** One step of a circuit, in the graph of the conditions. What is not bound is free. */
class Frame extends ConeCopier {
  constructor(
    private readonly circuit: Netlist,
    private readonly graph: AigBuilder,
  ) {
    super(circuit.aig, graph);
  }

  constraints(): Lit[] {
    return this.circuit.constraints.map((lit) => this.copy(lit));
  }

  properties(): Lit[] {
    return this.circuit.bad.map((lit) => not(this.copy(lit)));
  }

  nextOf(latch: Lit): Lit {
    return this.copy(this.circuit.next[latchIndex(this.circuit, latch)]);
  }

  areReset(latches: readonly Lit[]): Lit[] {
    const { circuit, graph } = this;
    return latches.map((latch) =>
      graph.same(this.copy(latch), this.copy(circuit.reset[latchIndex(circuit, latch)])),
    );
  }

  /** The next step, in which these latches follow from this one. */
  successor(latches: readonly Lit[]): Frame {
    const frame = new Frame(this.circuit, this.graph);
    for (const latch of latches) frame.bind(latch, this.nextOf(latch));
    return frame;
  }
}

export function* conditionsOf(
  model: Netlist,
  certificate: Netlist,
  { pairs }: Mapping,
): Generator<Condition> {
  const aig = new AigBuilder();
  const condition = (name: ConditionName, given: Lit[][], claims: Lit[][]): Condition => ({
    ...{ name, aig },
    ...{ given: given.flat(), claims: claims.flat() },
  });
  const shared = pairs.map(([, partner]) => partner & ~1);
  const modelLatches = shared.filter((lit) => isLatch(model, lit));
  const ownLatches = pairs.map(([own]) => own).filter((lit) => isLatch(certificate, lit));
  /** The certificate's step beside one of the model. A shared gate of the model is a cut point. */
  const beside = (frame: Frame): Frame => {
    for (const lit of shared) {
      if (lit > TRUE && !isLatch(model, lit)) frame.bind(lit, aig.addLeaf());
    }
    const own = new Frame(certificate, aig);
    for (const [lit, partner] of pairs) own.bind(lit, frame.copy(partner));
    return own;
  };

  const m0 = new Frame(model, aig);
  const w0 = beside(m0);
  yield condition(
    'reset',
    [m0.areReset(modelLatches), m0.constraints()],
    [w0.areReset(ownLatches), w0.constraints()],
  );
  const m1 = m0.successor(modelLatches);
  const w1 = beside(m1);
  yield condition(
    'transition',
    [m0.constraints(), m1.constraints(), w0.constraints()],
    [ownLatches.map((latch) => aig.same(w0.nextOf(latch), w1.copy(latch))), w1.constraints()],
  );
  yield condition(
    'safety',
    [m0.constraints(), w0.constraints(), w0.properties()],
    [m0.properties()],
  );

  const latches = latchLits(certificate);
  const before = new Frame(certificate, aig);
  yield condition('base', [before.areReset(latches), before.constraints()], [before.properties()]);
  const after = before.successor(latches);
  yield condition(
    'inductive',
    [before.constraints(), before.properties(), after.constraints()],
    [after.properties()],
  );
}
