/**
 * Tables 7.1 to 7.3 of "Boundary Points and Resolution": the share of mandatory resolutions (SMR)
 * in the specialised proof for the miter of two copies of a circuit, and in our CDCL solver's. The
 * latter is sampled at even intervals, down to about --judged resolutions. Times are seconds of CPU.
 *
 *   npx tsx scripts/benchmarks/smr.ts FOLDER [--only NAME,NAME] [--judged 500] [--limit 120]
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
    judged: { type: 'string', default: '500' },
    limit: { type: 'string', default: '120' },
  },
});
if (positionals.length !== 1) throw new Error('name the folder that holds the circuits');
const limit: number = Number(options.limit);

function measured(refutation: Refutation, judged: number): string[] {
  const { resolutionCount } = refutation.derivation;
  const every = Math.max(1, Math.floor(resolutionCount / judged));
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
  const row = [name, `${variableCount}`, `${clauses.length}`];
  assertRefutes(clauses, miter.refutation);
  row.push(...measured(miter.refutation, Infinity));
  if (decision) {
    assertRefutes(clauses, decision.refutation);
    row.push(...measured(decision.refutation, Number(options.judged)));
  }
  rows.push(row);
}
console.log(columns(rows));
