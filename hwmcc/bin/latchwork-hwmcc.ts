#!/usr/bin/env node
// Latchwork as the Hardware Model Checking Competition calls a tool. The competition keeps the limits.
import { availableParallelism } from 'node:os';
import { readAiger } from '../../src/aiger/read.js';
import { runCheck } from '../../src/check/run.js';
import { writeEvidence } from '../../src/cli/check-evidence.js';
import { catchInterrupts, runProgram } from '../../src/cli/main.js';
import { complain, print } from '../../src/cli/terminal.js';
import { InputError } from '../../src/io/input-error.js';
import { printable } from '../../src/io/text.js';
import { checkOutputs, removeOutput } from '../../src/io/write.js';

const USAGE: string = `usage: latchwork-hwmcc BENCHMARK CERTIFICATE.sat CERTIFICATE.unsat
Prints sat and writes a witness, or prints unsat and writes a certificate.
Example: latchwork-hwmcc design.aig witness.aiw certificate.aig`;

const ANSWERS = { safe: 'unsat', unsafe: 'sat', unknown: 'unknown' } as const;

runProgram(async () => {
  const words = process.argv.slice(2);
  if (words.includes('--help') || words.includes('-h')) {
    print(USAGE);
    return 0;
  }
  if (words.length !== 3) throw new InputError(USAGE);
  const [benchmark, witness, certificate] = words;
  checkOutputs([witness, certificate], [benchmark]);
  for (const path of [witness, certificate]) removeOutput(path);

  const source = { name: printable(benchmark), load: () => readAiger(benchmark) };
  const options = { jobs: availableParallelism(), certificate: true, signal: catchInterrupts() };
  const run = await runCheck(source, options);
  const { verdict, warnings } = run.summary;
  for (const warning of warnings) complain(`warning: ${warning}`);
  // The answer comes last, so that it never stands without its evidence.
  await writeEvidence(run, {
    witness,
    certificate: verdict === 'safe' ? certificate : undefined,
    vcd: undefined,
  });
  print(ANSWERS[verdict]);
  return 0;
});
