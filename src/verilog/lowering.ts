// How Yosys takes an elaborated design down to gates and plain flip-flops.
import { GUARD } from './index-guards.js';

/** Yosys's own mapping would give a select that is out of range whichever value is cheapest. */
const KEEP_UNDEFINED_SELECTS = `
(* techmap_celltype = "$shiftx" *)
module keep_undefined (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;
  wire [Y_WIDTH-1:0] value, in_range;
  \\$shift #(.A_SIGNED(0), .B_SIGNED(B_SIGNED), .A_WIDTH(A_WIDTH), .B_WIDTH(B_WIDTH), .Y_WIDTH(Y_WIDTH))
    select (.A(A), .B(B), .Y(value)), check (.A({A_WIDTH{1'b1}}), .B(B), .Y(in_range));
  assign Y = value | ~in_range & {Y_WIDTH{1'bx}};
endmodule
`;

const MEMORY_PARAMETERS: readonly string[] = `MEMID SIZE OFFSET ABITS WIDTH INIT RD_PORTS
  RD_CLK_ENABLE RD_CLK_POLARITY RD_TRANSPARENCY_MASK RD_COLLISION_X_MASK RD_WIDE_CONTINUATION
  RD_CE_OVER_SRST RD_ARST_VALUE RD_SRST_VALUE RD_INIT_VALUE WR_PORTS WR_CLK_ENABLE WR_CLK_POLARITY
  WR_PRIORITY_MASK WR_WIDE_CONTINUATION`.split(/\s+/);

const memoryWith = (writePorts: string): string => `
  same_memory #(${MEMORY_PARAMETERS.map((name) => `.${name}(${name})`).join(', ')})
    _TECHMAP_REPLACE_ (.RD_CLK(RD_CLK), .RD_EN(RD_EN), .RD_ARST(RD_ARST), .RD_SRST(RD_SRST),
      .RD_ADDR(RD_ADDR), .RD_DATA(words), ${writePorts});`;

/**
 * Yosys's own mapping drops the high bits of a read address, so that a word out of range would be
 * one within it. The memory goes by another type meanwhile, or `techmap` would rename its words.
 */
const KEEP_UNDEFINED_WORDS = `
(* techmap_celltype = "$mem_v2" *)
module undefined_words (RD_CLK, RD_EN, RD_ARST, RD_SRST, RD_ADDR, RD_DATA, WR_CLK, WR_EN, WR_ADDR, WR_DATA);
  parameter ${MEMORY_PARAMETERS.map((name) => `${name} = 1`).join(', ')};
  input [RD_PORTS-1:0] RD_CLK, RD_EN, RD_ARST, RD_SRST;
  input [RD_PORTS*ABITS-1:0] RD_ADDR;
  output [RD_PORTS*WIDTH-1:0] RD_DATA;
  input [WR_PORTS-1:0] WR_CLK;
  input [WR_PORTS*ABITS-1:0] WR_ADDR;
  input [WR_PORTS*WIDTH-1:0] WR_EN, WR_DATA;
  wire _TECHMAP_FAIL_ = RD_PORTS == 0 || $signed(OFFSET) < 0 || OFFSET == 0 && SIZE >> ABITS != 0;
  wire [RD_PORTS*WIDTH-1:0] words;
  genvar i;
  generate
    if (WR_PORTS == 0) ${memoryWith('.WR_CLK(), .WR_EN(), .WR_ADDR(), .WR_DATA()')}
    else ${memoryWith('.WR_CLK(WR_CLK), .WR_EN(WR_EN), .WR_ADDR(WR_ADDR), .WR_DATA(WR_DATA)')}
    for (i = 0; i < RD_PORTS; i = i + 1)
      assign RD_DATA[i*WIDTH +: WIDTH] =
        RD_ADDR[i*ABITS +: ABITS] >= OFFSET && RD_ADDR[i*ABITS +: ABITS] < OFFSET + SIZE
          ? words[i*WIDTH +: WIDTH] : {WIDTH{1'bx}};
  endgenerate
endmodule
`;

/** The type that a cell gets if it asks whether a signal is x or z, as `$isunknown` does. */
export const UNKNOWN_TEST = 'unknown_test';

const MARK_UNKNOWN_TESTS = `
(* techmap_celltype = "$eqx $nex" *)
module mark_unknown_tests (A, B, Y);
  parameter A_SIGNED = 0, B_SIGNED = 0, A_WIDTH = 1, B_WIDTH = 1, Y_WIDTH = 1;
  parameter _TECHMAP_CONSTMSK_A_ = 0, _TECHMAP_CONSTVAL_A_ = 0;
  parameter _TECHMAP_CONSTMSK_B_ = 0, _TECHMAP_CONSTVAL_B_ = 0;
  input [A_WIDTH-1:0] A;
  input [B_WIDTH-1:0] B;
  output [Y_WIDTH-1:0] Y;
  wire _TECHMAP_FAIL_ = 1'bx !==
    ^{_TECHMAP_CONSTMSK_A_ & _TECHMAP_CONSTVAL_A_, _TECHMAP_CONSTMSK_B_ & _TECHMAP_CONSTVAL_B_};
  ${UNKNOWN_TEST} _TECHMAP_REPLACE_ (.Y(Y));
endmodule
`;

/**
 * Older versions of Yosys sample an assertion in registers, which in a block with an asynchronous
 * reset have one too. As plain flip-flops, `addAssertions` can look through them.
 */
const PLAIN_SAMPLING = `
(* techmap_celltype = "$adff $aldff $dffsr" *)
module plain_sampling (CLK, ARST, ALOAD, AD, SET, CLR, D, Q);
  parameter _TECHMAP_CELLTYPE_ = "", WIDTH = 1, CLK_POLARITY = 1, ARST_VALUE = 0;
  parameter ARST_POLARITY = 1, ALOAD_POLARITY = 1, SET_POLARITY = 1, CLR_POLARITY = 1;
  input CLK, ARST, ALOAD, AD, SET, CLR, D;
  output Q;
  wire next;
  generate
    if (_TECHMAP_CELLTYPE_ == "$adff") assign next = ARST == ARST_POLARITY ? ARST_VALUE : D;
    else if (_TECHMAP_CELLTYPE_ == "$aldff") assign next = ALOAD == ALOAD_POLARITY ? AD : D;
    else assign next = CLR != CLR_POLARITY && (SET == SET_POLARITY || D);
  endgenerate
  \\$dff #(.WIDTH(1), .CLK_POLARITY(CLK_POLARITY)) _TECHMAP_REPLACE_ (.CLK(CLK), .D(next), .Q(Q));
endmodule
`;

/** The type of a cell that watches whether an index is out of range. */
export const GUARD_CELL = 'index_guard';

/** It makes no multiplexer, which `techmap` would map again without end. */
const MARK_GUARDS = `
(* techmap_celltype = "$mux" *)
module mark_guards (A, B, S, Y);
  parameter WIDTH = 1;
  input [WIDTH-1:0] A, B;
  input S;
  output [WIDTH-1:0] Y;
  assign Y = A & {WIDTH{!S}} | B & {WIDTH{S}};
  (* keep *) ${GUARD_CELL} _TECHMAP_REPLACE_ (.S(S));
endmodule
`;

export const LOWERING_FILES: Readonly<Record<string, string>> = {
  'keep_undefined.v': KEEP_UNDEFINED_SELECTS,
  'undefined_words.v': KEEP_UNDEFINED_WORDS,
  'unknown_tests.v': MARK_UNKNOWN_TESTS,
  'guards.v': MARK_GUARDS,
  'plain_sampling.v': PLAIN_SAMPLING,
};

/**
 * No pass here chooses a value for an x or for an uninitialised register. Assertions stay as they
 * are: `addAssertions` reads their triggers.
 */
export const LOWERING: readonly string[] = [
  'tee -q -o addresses.txt select -list w:$mem2reg_*',
  'proc -noopt',
  'setattr -unset keep_hierarchy',
  'setattr -mod -unset keep_hierarchy',
  'setattr -set keep 1 w:$dummywireforinterface*',
  'flatten -wb',
  'techmap -map plain_sampling.v w:*$formal$* %ci1:+[Q]',
  'techmap -map unknown_tests.v',
  `techmap -map guards.v a:${GUARD.id}`,
  // A guard repeats its index and compares in 32 bits, which is slow to map to gates.
  'opt_merge t:$div t:$mod t:$mul',
  'wreduce -keepdc t:$lt t:$gt t:$mul',
  // As a buffer, an assignment counts as a driver. Otherwise a constant would silently win.
  'insbuf',
  'check',
  'opt_clean',
  'memory_collect',
  'techmap -map undefined_words.v',
  'chtype -map same_memory $mem_v2',
  'memory_map -formal',
  'async2sync t:$check %n',
  'techmap -map keep_undefined.v',
  'techmap',
  'dffunmap',
  'opt_clean',
  'write_json design.json',
];
