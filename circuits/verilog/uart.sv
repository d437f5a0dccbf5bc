// A transmitter looped back to a receiver. The transmitter says "ready" one cycle before its stop
// bit ends, and a byte that is handed over in just that cycle is never sent.
module transmitter #(parameter DIVISOR = 52) (
  input clk, send,
  input [7:0] data,
  output ready, line
);
  reg [9:0] frame = '1;
  reg [3:0] bits_left = 0;
  reg [5:0] phase = 0;
  wire tick = phase == DIVISOR - 1;

  assign ready = bits_left == 0 || (bits_left == 1 && tick);
  assign line = frame[0];

  always @(posedge clk)
    if (bits_left != 0) begin
      phase <= tick ? 0 : phase + 1;
      if (tick) begin
        frame <= {1'b1, frame[9:1]};
        bits_left <= bits_left - 1;
      end
    end else if (send) begin
      frame <= {1'b1, data, 1'b0};
      bits_left <= 10;
    end
endmodule

module receiver #(parameter DIVISOR = 52) (input clk, line, output reg [7:0] data, output valid);
  reg [3:0] bits_left = 0;
  reg [5:0] phase = 0;
  wire sample = bits_left != 0 && phase == DIVISOR / 2;

  assign valid = sample && bits_left == 1;

  always @(posedge clk)
    if (bits_left == 0) begin
      phase <= 0;
      if (!line) bits_left <= 10;
    end else begin
      phase <= phase == DIVISOR - 1 ? 0 : phase + 1;
      if (sample) begin
        data <= {line, data[7:1]};
        bits_left <= bits_left - 1;
      end
    end
endmodule

module uart (input clk, send, input [7:0] data);
  wire ready, line, valid;
  wire [7:0] received;
  transmitter tx (.*);
  receiver rx (.clk, .line, .data(received), .valid);

  reg waiting = 0;
  reg [7:0] expected;
  always @(posedge clk) begin
    if (valid) begin
      waiting <= 0;
      in_order: assert (waiting && received == expected);
    end
    if (send && ready && !waiting) begin
      waiting <= 1;
      expected <= data;
    end
  end
endmodule
