// A watchdog that two 32-bit keys arm. It must bite within TIMEOUT cycles of the last kick, but a
// write in the very cycle in which it expires hides the expiry. Random inputs never find the keys,
// and unrolling never gets that deep. Define FIXED for the repaired design.
module watchdog #(parameter TIMEOUT = 5000) (
  input clk, write, kick,
  input [31:0] data,
  output reg bite = 0
);
  localparam [31:0] FIRST_KEY = 32'h5a17_c0de, SECOND_KEY = 32'h0b1e_55ed;
  localparam WIDTH = $clog2(TIMEOUT + 2);

  reg unlocked = 0, armed = 0;
  reg [WIDTH-1:0] waited = 0;
  wire expires = armed && waited == TIMEOUT;

  always @(posedge clk) begin
    if (write) begin
      unlocked <= data == FIRST_KEY;
      if (unlocked && data == SECOND_KEY) armed <= 1;
    end
`ifndef FIXED
    else
`endif
    if (expires) bite <= 1;

    if (kick || !armed) waited <= 0;
    else if (!bite) waited <= waited + 1;
  end

  always @* bites_in_time: assert (bite || waited <= TIMEOUT);
endmodule
