import type { Lit } from '../aig/literal.js';
import type { Netlist } from '../aig/netlist.js';

export type SymbolKind = 'i' | 'l' | 'o' | 'b' | 'c' | 'j' | 'f';

/**
 * All that an AIGER file says. `bad` holds the safety properties: the bad section or, in a file
 * with no bad and no justice section, the outputs.
 */
export interface Circuit extends Netlist {
  readonly outputs: readonly Lit[];
  readonly outputsAreBad: boolean;
  /** Names by section and position. */
  readonly symbols: Readonly<Record<SymbolKind, ReadonlyMap<number, string>>>;
  readonly comments: readonly string[];
}
