import { markCone } from '../aig/cone.js';
import { type Lit, notIf, variableOf } from '../aig/literal.js';
import { InputError } from '../io/input-error.js';
import type { Logic } from './logic.js';
import type { Bit, Cell } from './yosys-json.js';

interface Edge {
  readonly bit: Bit;
  readonly isRising: boolean;
}

const ADVICE = 'one step is one tick of a single clock, so use that clock with enables';

/**
 * The input whose edge is a step, negated for a falling edge, or undefined if nothing is clocked.
 * Refuses every design in which that would be the wrong model. Call it once the logic is complete.
 */
export function findClock(logic: Logic): Lit | undefined {
  const clocked = Object.values(logic.module.cells)
    .map((cell) => ({ cell, edges: edgesOf(cell) }))
    .filter(({ edges }) => edges.length > 0);
  if (clocked.length === 0) return undefined;
  // An assertion in a block with an asynchronous reset has the reset among its edges.
  const first = clocked.find(({ edges }) => edges.length === 1) ?? clocked[0];
  const [clock] = first.edges;
  const describe = ({ bit, isRising }: Edge): string =>
    `${isRising ? 'posedge' : 'negedge'} ${logic.nameOf(bit)}`;
  for (const { cell, edges } of clocked) {
    if (edges.some(({ bit, isRising }) => bit === clock.bit && isRising === clock.isRising))
      continue;
    const clocks = `${describe(clock)} and ${describe(edges[0])}`;
    throw logic.refusal(cell, `several clocks (${clocks}): ${ADVICE}`);
  }

  const isPort = Object.values(logic.module.ports).some(({ bits }) => bits.includes(clock.bit));
  if (!isPort || typeof clock.bit === 'string' || logic.driverOf(clock.bit)) {
    const name = logic.nameOf(clock.bit);
    throw logic.refusal(
      first.cell,
      `the clock (${name}) is not an input of the top module: ${ADVICE}`,
    );
  }
  const lit = logic.litOf(clock.bit);
  const { aig, next, bad, constraints, justice, fairness } = logic.builder;
  if (markCone(aig, next.concat(bad, constraints, justice.flat(), fairness))[variableOf(lit)]) {
    throw new InputError(`the clock ${logic.nameOf(clock.bit)} is also used as data: ${ADVICE}`);
  }
  return notIf(lit, !clock.isRising);
}

function edgesOf({ type, connections, parameters }: Cell): Edge[] {
  if (type.startsWith('$_DFF_')) return [{ bit: connections.C[0], isRising: type === '$_DFF_P_' }];
  if (type !== '$check') return [];
  return connections.TRG.map((bit, i) => ({
    bit,
    isRising: parameters.TRG_POLARITY?.at(-1 - i) === '1',
  }));
}
