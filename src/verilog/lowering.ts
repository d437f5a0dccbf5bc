// How Yosys takes an elaborated design down to gates and plain flip-flops.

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

export const LOWERING_FILES: Readonly<Record<string, string>> = {
  'keep_undefined.v': KEEP_UNDEFINED_SELECTS,
  'plain_sampling.v': PLAIN_SAMPLING,
};

/**
 * No pass here chooses a value for an x or for an uninitialised register. Assertions stay as they
 * are: `addAssertions` reads their triggers.
 */
export const LOWERING: readonly string[] = [
  'proc -noopt',
  'setattr -unset keep_hierarchy',
  'setattr -mod -unset keep_hierarchy',
  'flatten -wb',
  'techmap -map plain_sampling.v w:*$formal$* %ci1:+[Q]',
  // As a buffer, an assignment counts as a driver. Otherwise a constant would silently win.
  'insbuf',
  'check',
  'opt_clean',
  'memory_collect',
  'memory_map -formal',
  'async2sync t:$check %n',
  'techmap -map keep_undefined.v',
  'techmap',
  'dffunmap',
  'opt_clean',
  'write_json design.json',
];
