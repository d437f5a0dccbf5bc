import { FALSE, type Lit, not, TRUE } from '../aig/literal.js';
import { InputError } from '../io/input-error.js';
import { printable } from '../io/text.js';
import { SystemBuilder } from '../system/system-builder.js';
import { GUARD_CELL, UNKNOWN_TEST } from './lowering.js';
import type { Sources } from './sources.js';
import { type Bit, type Cell, type Module, namedBitsOf } from './yosys-json.js';

/** The inputs of each kind of gate. */
const GATES: ReadonlyMap<string, string> = new Map([
  ['$_BUF_', 'A'],
  ['$_NOT_', 'A'],
  ['$_AND_', 'AB'],
  ['$_OR_', 'AB'],
  ['$_XOR_', 'AB'],
  ['$_XNOR_', 'AB'],
  ['$_MUX_', 'ABS'],
]);
const FLIP_FLOPS: ReadonlySet<string> = new Set(['$_DFF_P_', '$_DFF_N_', '$_FF_']);
const FREE_VALUES: ReadonlySet<string> = new Set(['$anyseq', '$anyconst', '$initstate']);
/** These drive nothing. Properties are read elsewhere. */
const OBSERVERS = /^\$(assert|assume|live|fair|cover|check|print|scopeinfo|spec(ify[23]|rule))$/;

/** The gates and registers of a flat Yosys netlist as a system. An x, or an undriven net, is free. */
export class Logic {
  readonly builder: SystemBuilder = new SystemBuilder();
  /** The nets that logic reads although nothing drives them. */
  readonly undriven: number[] = [];
  private readonly drivers: Map<Bit, Cell> = new Map();
  private readonly lits: Map<Bit, Lit> = new Map();
  private readonly names: Map<Bit, string> = new Map();
  private firstStepLatch: Lit | undefined;

  constructor(
    readonly module: Module,
    readonly sources: Sources,
  ) {
    for (const [bit, name] of namedBitsOf(module)) {
      if (name.length < (this.names.get(bit)?.length ?? Infinity)) this.names.set(bit, name);
    }
    const cells = Object.values(module.cells).filter(
      ({ type }) => !OBSERVERS.test(type) && type !== GUARD_CELL,
    );
    for (const cell of cells) this.noteDriver(cell);
    for (const [name, { direction, bits }] of Object.entries(module.ports)) {
      for (const bit of direction === 'output' ? [] : bits) {
        if (!this.isDriven(bit)) this.lits.set(bit, this.builder.addInput());
        else if (direction === 'input') {
          throw new InputError(`the input ${printable(name)} is also driven by something else`);
        }
      }
    }
    this.addState(cells);
  }

  /** Whether the net has a value of its own: it is a constant, an input or a cell's output. */
  isDriven(bit: Bit): boolean {
    return bit === '0' || bit === '1' || this.drivers.has(bit) || this.lits.has(bit);
  }

  driverOf(bit: Bit): Cell | undefined {
    return this.drivers.get(bit);
  }

  nameOf(bit: Bit): string {
    return printable(this.names.get(bit) ?? 'an unnamed signal');
  }

  refusal(cell: Cell, cause: string): InputError {
    const place = this.sources.locate(cell.attributes.src ?? '');
    return new InputError(place === undefined ? cause : `${place}: ${cause}`);
  }

  /** True in step 0 alone. */
  firstStep(): Lit {
    this.firstStepLatch ??= this.builder.addLatch(TRUE);
    this.builder.setNext(this.firstStepLatch, FALSE);
    return this.firstStepLatch;
  }

  litOf(root: Bit): Lit {
    if (typeof root === 'string') {
      return root === '0' ? FALSE : root === '1' ? TRUE : this.builder.addInput();
    }
    if (!this.lits.has(root)) this.build(root);
    return this.lits.get(root) as Lit;
  }

  private build(root: number): void {
    const path = [root];
    const onPath = new Set(path);
    for (let net; (net = path.at(-1)) !== undefined;) {
      const cell = this.drivers.get(net);
      const fanIns = Array.from(
        (cell && GATES.get(cell.type)) ?? '',
        (port) => cell?.connections[port][0] as Bit,
      );
      const open = fanIns.find(
        (bit): bit is number => typeof bit === 'number' && !this.lits.has(bit),
      );
      if (open === undefined) {
        if (!cell) this.undriven.push(net);
        const lits = fanIns.map((bit) => this.litOf(bit));
        this.lits.set(net, cell ? this.gate(cell.type, lits) : this.builder.addInput());
        path.pop();
      } else if (onPath.has(open)) {
        const names = path.slice(path.indexOf(open)).filter((bit) => this.names.has(bit));
        const through = names.slice(0, 5).map((bit) => this.nameOf(bit));
        throw this.refusal(
          cell as Cell,
          `a combinational loop through ${through.join(', ') || 'unnamed logic'}`,
        );
      } else {
        path.push(open);
        onPath.add(open);
      }
    }
  }

  private gate(type: string, [a, b, select]: readonly Lit[]): Lit {
    const { aig } = this.builder;
    if (type === '$_AND_') return aig.and(a, b);
    if (type === '$_OR_') return aig.or(a, b);
    if (type === '$_XOR_') return aig.xor(a, b);
    if (type === '$_XNOR_') return aig.same(a, b);
    if (type === '$_MUX_') return aig.mux(select, b, a);
    return type === '$_NOT_' ? not(a) : a;
  }

  private noteDriver(cell: Cell): void {
    const { type, connections } = cell;
    if (type === UNKNOWN_TEST) {
      throw this.refusal(
        cell,
        'a test for x or z (===, $isunknown) cannot be modelled: every signal is 0 or 1',
      );
    }
    if (!GATES.has(type) && !FLIP_FLOPS.has(type) && !FREE_VALUES.has(type)) {
      throw this.refusal(cell, `a cell of type ${printable(type)} cannot be modelled`);
    }
    for (const bit of connections.Y ?? connections.Q) {
      if (this.isDriven(bit)) throw this.refusal(cell, `${this.nameOf(bit)} has several drivers`);
      this.drivers.set(bit, cell);
    }
  }

  private addState(cells: readonly Cell[]): void {
    const { builder, lits } = this;
    const resets = new Map<Bit, Lit>();
    for (const { bits, attributes } of Object.values(this.module.netnames)) {
      bits.forEach((bit, i) => {
        const digit = attributes.init?.at(-1 - i);
        if (digit === '0' || digit === '1') resets.set(bit, digit === '1' ? TRUE : FALSE);
      });
    }
    for (const { type, connections } of cells.filter(({ type }) => !GATES.has(type))) {
      for (const bit of connections.Y ?? connections.Q) {
        if (type === '$anyseq') lits.set(bit, builder.addInput());
        else if (type === '$initstate') lits.set(bit, this.firstStep());
        else lits.set(bit, builder.addLatch(resets.get(bit) ?? 'uninitialised'));
      }
    }
    for (const { connections } of cells.filter(({ type }) => FLIP_FLOPS.has(type))) {
      builder.setNext(this.litOf(connections.Q[0]), this.litOf(connections.D[0]));
    }
  }
}
