/**
 * Tables 7.1 to 7.3 of "Boundary Points and Resolution": the share of mandatory resolutions (SMR)
 * in the specialised proof for the miter of two copies of a circuit, and in our CDCL solver's. A
 * proof with more than --judged resolutions is sampled at even intervals. Times are seconds of CPU.
 *
 *   npx tsx scripts/benchmarks/smr.ts FOLDER [--only NAME,NAME] [--judged 10000] [--limit 120]
 */
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { readAiger } from '../../src/aiger/read.js';
import { columns } from '../../src/cli/terminal.js';
import { proveByCdcl } from '../../src/pqe/boundary/cdcl-proof.js';
import { assertRefutes } from '../../src/pqe/boundary/check.js';
import type { Refutation } from '../../src/pqe/boundary/derivation.js';
import { selfMiter } from '../../src/pqe/boundary/miter.js';
import { judgeResolutions } from '../../src/pqe/boundary/smr.js';
import { trial } from './pqe-trial.js';

/** From HWMCC'08, with about as many gates as the chapter's smaller circuits. */
const CIRCUITS: string =
  'counterp0neg,eijkS208c,visemodel,cmudme1,pdtvisminmaxr2,eijkS510,texastwoprocp2,abp4pold';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', default: CIRCUITS },
    judged: { type: 'string', default: '10000' },
    limit: { type: 'string', default: '120' },
  },
});
if (positionals.length !== 1) throw new Error('name the folder that holds the circuits');
const limit: number = Number(options.limit);

function measured(refutation: Refutation): string[] {
  const { resolutionCount } = refutation.derivation;
  const every = Math.ceil(resolutionCount / Number(options.judged));
  const { finished, seconds } = trial(limit, ({ solvers, checkpoint }) => {
    const judgements = [...judgeResolutions(refutation, solvers, { every, checkpoint })];
    return (100 * judgements.filter(({ isMandatory }) => isMandatory).length) / judgements.length;
  });
  return [`${resolutionCount}`, `${every}`, finished?.result.toFixed(1) ?? '-', seconds.toFixed(1)];
}

const figures = ['every', 'SMR %', 's'];
const rows = [['circuit', 'variables', 'clauses', 'specialised', ...figures, 'CDCL', ...figures]];
for (const name of options.only.split(',')) {
  const miter = selfMiter(readAiger(join(positionals[0], `${name}.aig`)));
  if (!miter) throw new Error(`${name} has no gates`);
  const { clauses, variableCount } = miter;
  const cdcl = trial(limit, ({ solvers, checkpoint }) => proveByCdcl(clauses, solvers, checkpoint));
  const decision = cdcl.finished?.result;
  if (decision && 'model' in decision) throw new Error(`the miter of ${name} has a model`);
  const refutations = [miter.refutation, ...(decision ? [decision.refutation] : [])];
  for (const refutation of refutations) assertRefutes(clauses, refutation);
  rows.push([name, `${variableCount}`, `${clauses.length}`, ...refutations.flatMap(measured)]);
}
console.log(columns(rows));
