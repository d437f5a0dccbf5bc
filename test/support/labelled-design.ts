// Designs that state their own results: each label ends in the first step at which its assertion can
// fail, or its cover be hit, or else in `never`.
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { bmc } from '../../engines/bmc/bmc.js';
import { withBad } from '../../src/system/transition-system.js';
import { loadDesign } from '../../src/verilog/design.js';
import { scratchFolder } from './cli.js';
import { runEngine } from './run-engine.js';

/** Reads with the bundled Yosys, unless YOSYS_FOLDER names the folder of another. */
export async function readText(text: string, options = {}) {
  vi.stubEnv('PATH', process.env.YOSYS_FOLDER ?? '');
  const warnings: string[] = [];
  const files = [join(scratchFolder({ 'm.sv': text }), 'm.sv')];
  const reading = loadDesign(files, { warn: (line) => warnings.push(line), ...options });
  return { circuit: await reading.finally(() => vi.unstubAllEnvs()), warnings };
}

/** Returns the names, so that a test can see that none is lost. */
export async function expectLabels(text: string, options = {}, maxDepth = 12): Promise<string[]> {
  const { circuit } = await readText(text, options);
  const checks = circuit.bad
    .map((lit, i) => ({ lit, name: circuit.symbols.b.get(i)! }))
    .concat(circuit.covers ?? []);
  const names = checks.map(({ name }) =>
    name.split(' at ')[0].replace(/ has one driver$/, '_never'),
  );
  const found = checks.map(({ lit }, i) => {
    const { trace } = runEngine(bmc, withBad(circuit, [lit]), { maxDepth });
    return names[i].replace(/(\d+|never)$/, () => (trace ? `${trace.inputs.length - 1}` : 'never'));
  });
  expect(found).toEqual(names);
  const labels = text.match(/\w+_(\d+|never)(?=: *(assert|cover))/g)!;
  expect(new Set(names.map((name) => name.split('.').at(-1)))).toEqual(new Set(labels));
  return names;
}
