// These use whichever Yosys there is, except for those that hide the PATH.
import { ChildProcess } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { bmc } from '../../engines/bmc/bmc.js';
import { sim } from '../../engines/sim/sim.js';
import { check } from '../../src/check/check.js';
import { replay } from '../../src/evidence/replay.js';
import { signalsOf } from '../../src/evidence/signals.js';
import { atomsOf } from '../../src/ltl/formula.js';
import { parseFormula } from '../../src/ltl/parse.js';
import { Interrupted } from '../../src/sat/solver.js';
import { withBad } from '../../src/system/transition-system.js';
import { loadDesign } from '../../src/verilog/design.js';
import { runYosys } from '../../src/verilog/yosys/run.js';
import { runCli, scratchFolder } from '../support/cli.js';
import { runEngine, solvers } from '../support/run-engine.js';
import { SAVED_FORMS } from '../support/saved-forms.js';

afterEach(() => vi.unstubAllEnvs());

/** Each label ends in the first step at which its assertion can fail. */
const DESIGN = `\`include "../lib/step size.vh"
module ticker (input clk, rst, output reg [2:0] count);
  always @(posedge clk or posedge rst) if (rst) count <= 0; else count <= count + \`STEP;
  always @(posedge clk)

    clocked_4: assert (count != 3);
endmodule
interface link; logic [1:0] d; modport tx (output d); modport rx (input d); endinterface
module source (link.tx port, input [1:0] at); assign port.d = at; endmodule
module sink (link.rx port); always @* interface_0: assert (port.d != 3); endmodule
module spare (input a); always @* assert (a); endmodule
module top (input clk, rst, write, input [1:0] at, data);
  wire [2:0] count;
  wire floating;
  ticker u (.*);
  reg [1:0] words [0:3];
  reg one = 1, unset;
  (* anyconst *) wire fixed;
  wire [2:0] ones = {one, one, one};
  initial $readmemh("rom.hex", words);
  always @(posedge clk) begin
    if (write) words[at] <= data;
    one <= one;
    unset <= 0;
    if (!$initstate) constant_never: assert (fixed == $past(fixed));
    assume (data != \`FORBIDDEN);
    if (count == 1) assert property (s_eventually count == 2);
  end
  initial assume (rst);
  reg [1:0] upper [4:7];
  initial for (int i = 4; i < 8; i++) upper[i] = 0;
  wire [2:0] far = {write, at};
  always @(posedge clk) upper[far] <= 0;
  reg [1:0] first, hinted;
  always @* unique case (1'b1) at[0]: first = 1; at[1]: first = 2; default: first = 0; endcase
  always @* (* parallel_case *) case (1'b1) at[0]: hinted = 1; default: hinted = 0; at[1]: hinted = 2; endcase
  wire [0:2] ascending = far;
  wire [1:-1] negative = far;
  link l ();
  source s (.port(l), .at(at));
  sink k (.port(l));
  reg running;
  always @(posedge clk or posedge rst)
    if (rst) running <= 0;
    else begin
      running <= 1;
      assume (at != 2);
      in_reset_block_2: assert (!running);
      out_of_reset_never: assert (!rst);
    end
  always @(posedge clk or posedge rst) if (rst) in_reset_0: assert (write);
  localparam [3:0] NINE = 9;
  always @* begin
    resets_at_once_never: assert (!rst || count == 0);
    memory_1: assert (words[1] == 2);
    assumed_never: assert (words[at] != 3);
    assumed_in_reset_block_never: assert (rst || at != 2);
    initialised_never: assert (one);
    uninitialised_0: assert (!unset);
    out_of_range_0: assert (ones[at]);
    word_above_range_0: assert (words[far] != 3);
    word_below_range_0: assert (upper[far] == 0);
    word_in_range_never: assert (!write || upper[far] == 0);
    first_match_never: assert (first != 3 && hinted != 3);
    identical_never: assert (at === at);
    cast_carries_0: assert (5'(NINE + NINE) < 5'd16);
    // synthesis translate_off
    undriven_0: assert (!floating);
    // synthesis translate_on
  end
endmodule
`;

describe('Verilog', () => {
  test.each(['the PATH', 'the package'])(
    'means what it says, with Yosys from %s',
    async (source) => {
      if (source === 'the package') vi.stubEnv('PATH', '');
      const folder = scratchFolder();
      for (const name of ['lib', 'rtl']) mkdirSync(join(folder, name));
      const path = join(folder, 'rtl', '-a "b"; shell touch *.SV');
      writeFileSync(path, SAVED_FORMS['UTF-16'](DESIGN));
      writeFileSync(join(folder, 'lib', 'step size.vh'), '`define STEP 1\n');
      writeFileSync(join(folder, 'rtl', 'rom.hex'), '0 2 1 0\n');
      const warnings = [];
      const circuit = await loadDesign([path], {
        defines: ['FORBIDDEN=3'],
        warn: (text) => warnings.push(text),
      });

      expect(circuit.symbols.b.get(0)).toBe(`u.clocked_4 at ${path}:6`);
      expect(circuit.bad).toHaveLength(20);
      await solvers.loadCadical();
      circuit.symbols.b.forEach((name, i) => {
        const { trace } = runEngine(bmc, withBad(circuit, [circuit.bad[i]]), { maxDepth: 6 });
        expect(name).toContain(`_${trace ? trace.inputs.length - 1 : 'never'} at `);
      });
      expect(circuit.justice).toHaveLength(1);
      expect(warnings).toEqual([
        expect.stringContaining('leaves out spare'),
        expect.stringContaining('nothing drives floating'),
      ]);
      const signals = Object.fromEntries(
        signalsOf(circuit).map(({ name, kind, bits }) => [name, `${kind} ${bits.length}`]),
      );
      expect(signals).toMatchObject({
        clk: 'clock 1',
        'u.count': 'output 3',
        'words[2]': 'latch 2',
        at: 'input 2',
      });
      expect(Object.keys(signals).filter((name) => name.endsWith('_EN'))).toEqual([]);
      const atoms = (text) => atomsOf(parseFormula(text, circuit));
      expect(atoms('ascending[0] & negative[-1]')).toEqual(atoms('write & at[0]'));
      const bus = (wanted) => signalsOf(circuit).find(({ name }) => name === wanted);
      expect(bus('ascending')).toMatchObject({ bits: bus('far').bits, range: [0, 2] });
      expect(bus('negative')).toMatchObject({ bits: bus('far').bits, range: [1, -1] });
    },
  );

  test('an example has a bug thousands of steps deep', async () => {
    const circuit = await loadDesign(['circuits/verilog/watchdog.sv']);
    const { trace } = runEngine(sim, circuit, { options: { lookahead: '20', rounds: '20000' } });
    expect(replay(circuit, trace, 'b0').depth).toBeGreaterThan(5000);
  });

  test("Yosys's errors name the user's file", async () => {
    const text = 'module m (input a, b);\n  wire c = a b;\nendmodule\n';
    const path = join(scratchFolder({ 'm.sv': text }), 'm.sv');
    await expect(loadDesign([path])).rejects.toThrow(/m\.sv:2: syntax error/);
  });

  test('a wire with a constant and another driver is refused', async () => {
    const text = 'module m (input a); wire x = !a; assign x = 0; always @* assert (!x); endmodule';
    const path = join(scratchFolder({ 'm.v': text }), 'm.v');
    await expect(loadDesign([path])).rejects.toThrow('conflicting drivers');
  });

  test.each([
    ['m.sv:2: u.cuont cannot be read: sub declares no cuont', 'always @* assert (u.cuont != 2);'],
    ['m.sv:2: u.count is not declared', 'initial u.count = 0; always @* assert (u.count != 2);'],
    ['m.sv:2: cuont is not declared', 'always @* assert (cuont != 2);'],
    ['m.sv:2: a test that tells z from x', "always @* assert (a !== 2'bz);"],
    ['m.sv:2: "|=>" needs a concurrent assertion', 'always @* assert (a[0] |=> a[1]);'],
    ['m.sv:2: the character U+00A0', 'always @*\u00a0assert (a);'],
    ['m.sv:3: "bind" names sunk', '`ifdef FORMAL bind\nsub sunk k (); `endif'],
  ])('is refused with: %s', async (message, body) => {
    const text = `module m (input [1:0] a); sub u (a);
      ${body}
      endmodule
      module sub (input [1:0] a); wire [1:0] count = a; endmodule
      interface link; logic [1:0] d; modport rx (input d); endinterface
      module sink (link.rx port); always @* assert (port.d != 3); endmodule`;
    const path = join(scratchFolder({ 'm.sv': text }), 'm.sv');
    await expect(loadDesign([path], { top: 'm' })).rejects.toThrow(message);
  });

  test('no assertion is an error, unless there is a formula', async () => {
    const path = join(
      scratchFolder({ 'm.v': 'module m (input a, output b); assign b = a; endmodule' }),
      'm.v',
    );
    await expect(loadDesign([path])).rejects.toThrow('module m has no assertion');
    expect(runCli(['check', path, '--jobs', '1', '--ltl', 'G (a <-> b)']).status).toBe(0);
    expect((await check(path, { jobs: 1, ltl: 'G (a <-> b)' })).verdict).toBe('safe');
  });

  test.each(['info', 'diameter', 'equiv', 'properties'])('%s needs no assertion', (command) => {
    const text = `module m (input clk, output reg q = 0);
      always @(posedge clk) q <= !q;
      // synthesis translate_off
      always @(posedge clk) begin if (q) $display("%d", q); else if (!q) $stop; end
      // synthesis translate_on
    endmodule`;
    const path = join(scratchFolder({ 'm.v': text }), 'm.v');
    const more = { equiv: [path, '--jobs', '1'], properties: ['--steps', '1', '--jobs', '1'] };
    expect(runCli([command, path, ...(more[command] ?? [])]).status).toBe(0);
  });

  test('equiv compares the output ports, registers among them, and no other wire', () => {
    const design = (body) => `module m (input clk, a, b, output reg q = 0, output y);
      assign y = !a; ${body} endmodule`;
    const folder = scratchFolder({
      'a.v': design('always @(posedge clk) q <= a & b;'),
      'same.v': design('wire n = !a | !b; always @(posedge clk) q <= !n;'),
      'other.v': design('always @(posedge clk) q <= a | b;'),
    });
    const against = (name) =>
      runCli(['equiv', join(folder, 'a.v'), join(folder, name), '--jobs', '1']).stdout;
    expect(against('same.v')).toMatch(/^equivalent/);
    expect(against('other.v')).toMatch(/^different[^]*output "q"/);
  });

  test('an interruption leaves no folder behind', async () => {
    const temporary = scratchFolder();
    vi.stubEnv('TMPDIR', temporary);
    const controller = new AbortController();
    const loading = loadDesign(['circuits/verilog/queue.sv'], { signal: controller.signal });
    await vi.waitFor(() => import('../../src/verilog/read-verilog.js'));
    controller.abort();
    await expect(loading).rejects.toThrow(Interrupted);
    expect(readdirSync(temporary)).toEqual([]);
  });

  test('an interruption with no Yosys on the PATH signals no process', async () => {
    vi.stubEnv('PATH', scratchFolder());
    const kill = vi.spyOn(ChildProcess.prototype, 'kill').mockReturnValue(false);
    onTestFinished(() => kill.mockRestore());
    const controller = new AbortController();
    const running = runYosys({ args: [], files: {} }, controller.signal);
    controller.abort();
    await expect(running).rejects.toThrow(Interrupted);
    expect(kill).not.toHaveBeenCalled();
  });

  test('what could inject a command or lose an assertion is refused before Yosys runs', async () => {
    const folder = scratchFolder({
      'm.sv': '// bind in a comment\nbind m monitor u (.*);\n',
      'ok.sv': '',
    });
    const ok = [join(folder, 'ok.sv')];
    await expect(loadDesign([join(folder, 'm.sv')])).rejects.toThrow(
      'm.sv:2: "bind" names monitor, but there is no such module',
    );
    await expect(loadDesign(ok, { top: 'm; shell' })).rejects.toThrow('not the name of a module');
    await expect(loadDesign(ok, { defines: ['A=1\nB'] })).rejects.toThrow('not a macro');
  });
});
