// A queue of two four-bit commands, which drops the no-op 0000 on the way in.
// Both assertions hold, yet there is a bug. `latchwork properties` shows it.
module command_queue (
    input clk,
    input push,
    input [3:0] command,
    input pop
);
  reg [3:0] front = 0;
  reg [3:0] back = 0;
  reg [1:0] count = 0;

  // The bug: this wire dates from when commands had three bits.
  wire [2:0] opcode = command;
  wire leaves = pop && count != 0;
  wire enters = push && opcode != 0 && count != 2;

  always @(posedge clk) begin
    count <= count + enters - leaves;
    if (leaves) front <= back;
    if (enters) begin
      if (count == leaves) front <= command;
      else back <= command;
    end
  end

  always @* begin
    no_overflow : assert (count <= 2);
    no_op_dropped : assert (count == 0 || front != 0);
  end
endmodule
