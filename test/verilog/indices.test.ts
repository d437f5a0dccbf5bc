import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { bmc } from '../../engines/bmc/bmc.js';
import { withBad } from '../../src/system/transition-system.js';
import { loadDesign } from '../../src/verilog/design.js';
import { scratchFolder } from '../support/cli.js';
import { runEngine, solvers } from '../support/run-engine.js';

afterEach(() => vi.unstubAllEnvs());

/** Each label ends in the first step at which its assertion can fail. */
const MODELLED = `
module rows #(parameter N = 1) (input clk, input [1:0] i, j);
  reg [1:0] grid [0:2][0:N-1];
  initial for (int a = 0; a < 3; a++) for (int b = 0; b < N; b++) grid[a][b] = 0;
  always @(posedge clk) if (j == 3) grid[i][j] <= 1;
  always @* begin
    inner_read_0: assert (i != 0 || grid[i][j] == 0);
    inner_constant_0: assert (grid[0][3] == 0);
    inner_write_never: assert (i == 3 || j == 3 || grid[i][j] == 0);
  end
endmodule
module top (input clk, input [1:0] i, j, input signed [1:0] s, input [3:0] wide);
  rows #(3) u (.*);
  \`include "words.vh"
  initial for (int a = 0; a < 4; a++) words[a] = a;
  always @(posedge clk) if (s < 0) words[s] <= 0;
  typedef logic [1:0] word;
  (* mem2reg *) word other, five [0:4];
  initial for (int a = 0; a < 5; a++) five[a] = 0;
  always @(posedge clk) if (wide > 4) five[wide] <= 1;
  (* mem2reg *) reg [1:0] four [0:3], table2 [0:1][0:1];
  initial for (int a = 0; a < 4; a++) begin four[a] = 0; table2[a / 2][a % 2] = 0; end
  always @(posedge clk) if (wide > 3) begin four[wide] <= 1; table2[i][wide] <= 1; end
  reg [3:0] part;
  always @* begin part = 0; part[i[0] +: 3] = s; end
  always @* begin
    part_sign_never: assert (part[2] == s[1]);
    full_list_read_0: assert (four[wide] == 0);
    full_list_write_never: assert (four[i] == 0 && table2[i[0]][j[0]] == 0);
    table_read_0: assert (table2[0][j] == 0);
    negative_read_0: assert (s != -1 || words[s] == 3);
    negative_write_never: assert (words[3] == 3);
    positive_never: assert (s < 0 || words[s] == s);
    sum_wraps_never: assert (words[i + // in two bits
      j] == i + j);
    nested_never: assert (words[words[i]][1:0] == i);
    choice_0: assert (words[i[0] ? s : 2'sd0] != 2 || s != -1);
    list_read_0: assert (wide != 8 || five[wide] == 0);
    list_write_never: assert (wide > 4 || five[wide] == 0);
    list_constant_0: assert (five[8] == 0);
  end
endmodule`;

async function load(text) {
  const folder = scratchFolder({ 'm.sv': text, 'words.vh': 'reg [1:0] words [0:3];' });
  const warnings = [];
  const circuit = await loadDesign([join(folder, 'm.sv')], { warn: (text) => warnings.push(text) });
  return { circuit, warnings };
}

describe.each(['the PATH', 'the package'])('with Yosys from %s, an index', (source) => {
  const loadWith = (text) => {
    if (source === 'the package') vi.stubEnv('PATH', '');
    return load(text);
  };

  test('out of range reads any value and writes nothing', async () => {
    const { circuit, warnings } = await loadWith(MODELLED);
    expect(warnings).toEqual([]);
    expect(circuit.bad).toHaveLength(16);
    await solvers.loadCadical();
    circuit.symbols.b.forEach((name, i) => {
      const { trace } = runEngine(bmc, withBad(circuit, [circuit.bad[i]]), { maxDepth: 2 });
      expect.soft(name).toContain(`_${trace ? trace.inputs.length - 1 : 'never'} at `);
    });
  });
});

test('an array with a negative bound is refused', async () => {
  const text = `module m (input clk, input signed [1:0] s); reg [1:0] around [-2:1];
    always @(posedge clk) begin around[s] <= 0; assert (around[0] == 0); end endmodule`;
  await expect(load(text)).rejects.toThrow(/m\.sv:2: an array with a negative bound/);
});
