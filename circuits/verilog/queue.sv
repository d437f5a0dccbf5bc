// A queue of 256 bytes whose fill level is one bit too narrow: when it is full, it says "empty".
// Define FIXED for the repaired design.
module fifo #(parameter ADDRESS_BITS = 8) (
  input clk, rst, push, pop,
  input [7:0] data_in,
  output [7:0] data_out,
  output empty, full
);
  reg [7:0] words [0:2**ADDRESS_BITS-1];
  reg [ADDRESS_BITS-1:0] head, tail;
`ifdef FIXED
  reg [ADDRESS_BITS:0] level;
`else
  reg [ADDRESS_BITS-1:0] level;
`endif

  assign empty = level == 0;
  assign full = level == 2**ADDRESS_BITS;
  assign data_out = words[head];

  always @(posedge clk) if (push) words[tail] <= data_in;

  always @(posedge clk or posedge rst)
    if (rst) begin
      head <= 0;
      tail <= 0;
      level <= 0;
    end else begin
      head <= head + pop;
      tail <= tail + push;
      level <= level + push - pop;
    end
endmodule

module queue (input clk, rst, push, pop, input [7:0] data_in, output [7:0] data_out);
  wire empty, full;
  fifo buffer (.*);

  initial assume (rst);
  always @* assume (!(push && full) && !(pop && empty));

  reg pushed = 0;
  always @(posedge clk) begin
    pushed <= push && !rst;
    if (pushed && !rst) keeps_data: assert (!empty);
  end
endmodule
