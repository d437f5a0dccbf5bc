// The part of Yosys's `write_json` format that we read.

/** A net's number, or a constant. */
export type Bit = number | '0' | '1' | 'x' | 'z';

type Attributes = Readonly<Record<string, string | undefined>>;

export interface Cell {
  readonly type: string;
  readonly parameters: Attributes;
  readonly attributes: Attributes;
  readonly connections: Readonly<Record<string, readonly Bit[]>>;
}

export interface Wire {
  readonly hide_name: number;
  /** The lowest first. */
  readonly bits: readonly Bit[];
  readonly offset?: number;
  /** Set for a range such as `[0:7]`, whose lowest bit has the highest index. */
  readonly upto?: number;
  readonly attributes: Attributes;
}

export interface Module {
  readonly attributes: Attributes;
  readonly ports: Readonly<Record<string, { direction: string; bits: readonly Bit[] }>>;
  readonly cells: Readonly<Record<string, Cell>>;
  readonly netnames: Readonly<Record<string, Wire>>;
}

export interface Design {
  readonly modules: Readonly<Record<string, Module>>;
}

/** Whether a parameter or attribute, written in binary, is not zero. */
export const isSet = (binary: string | undefined): boolean => binary?.includes('1') ?? false;

/** Each bit that the designer named, with that name: `count[3]`. */
export function* namedBitsOf({ netnames, cells }: Module): Generator<readonly [Bit, string]> {
  for (const [name, { hide_name, bits, offset = 0, upto }] of Object.entries(netnames)) {
    // Yosys names an assertion's enable after its label.
    const isEnable = name.endsWith('_EN') && cells[name.slice(0, -3)]?.type === '$check';
    if (hide_name || isEnable) continue;
    const indexOf = (i: number): number => offset + (upto ? bits.length - 1 - i : i);
    // A memory of single bits has words such as `flags[3]`, which then make up a bus.
    if (bits.length === 1) yield [bits[0], name];
    else yield* bits.map((bit, i) => [bit, `${name}[${indexOf(i)}]`] as const);
  }
}
