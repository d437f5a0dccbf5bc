// The control of a ring buffer with four slots, and a flag for each slot in use.
// Both assertions hold, yet there is a bug. `latchwork properties` shows it.
module ring_buffer (
    input clk,
    input push,
    input pop,
    output full,
    output empty
);
  reg [1:0] head = 0;
  reg [1:0] tail = 0;
  reg [3:0] used = 0;

  assign empty = !used[head];
  // The bug: this test gives up a slot, as a buffer without flags has to. It should be used[tail].
  assign full = tail + 2'd1 == head;

  always @(posedge clk) begin
    if (push && !full) begin
      used[tail] <= 1;
      tail <= tail + 2'd1;
    end
    if (pop && !empty) begin
      used[head] <= 0;
      head <= head + 2'd1;
    end
  end

  always @* begin
    no_overwrite : assert (full || !used[tail]);
    nothing_stranded : assert (!empty || used == 0);
  end
endmodule
