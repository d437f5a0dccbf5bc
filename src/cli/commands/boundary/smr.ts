import { counted, withCommas } from '../../../io/text.js';
import { proveByCdcl } from '../../../pqe/boundary/cdcl-proof.js';
import { assertRefutes } from '../../../pqe/boundary/check.js';
import { judgeResolutions } from '../../../pqe/boundary/smr.js';
import { readDimacs } from '../../../pqe/dimacs.js';
import { Solvers } from '../../../sat/solvers.js';
import { defineCommand } from '../../command.js';
import { STOP_TEXT, untilStopped } from '../../until-stopped.js';
import { FORMULA, invalid, readProof, satisfiable } from './shared.js';

export const command = defineCommand({
  summary: "Measure the share of a proof's resolutions that eliminate a boundary point",
  positionals: { formula: FORMULA },
  options: {
    proof: {
      type: 'string',
      description: "A proof in TraceCheck or text LRAT, in place of our CDCL solver's",
    },
    every: { type: 'integer', description: 'Judge every n-th resolution', default: 1, min: 1 },
    cut: { type: 'boolean', description: 'Count resolutions that eliminate a cut boundary point' },
  },
  examples: [
    ['boundary smr f.cnf --proof f.trace', 'measure a proof'],
    ['boundary smr f.cnf --every 10', "sample our CDCL solver's proof"],
  ],
  run({ formula, proof: path, every, cut }, { checkpoint }) {
    const cnf = readDimacs(formula);
    const solvers = new Solvers({ checkpoint });
    const proof =
      path === undefined
        ? proveByCdcl(cnf.clauses, solvers, checkpoint)
        : readProof(path, cnf, checkpoint);
    if ('fault' in proof) return invalid(proof.fault);
    if ('model' in proof) return satisfiable(proof.model);
    const { refutation } = proof;
    if (path === undefined) assertRefutes(cnf.clauses, refutation, checkpoint);

    const resolutions = refutation.derivation.resolutionCount;
    const counts = { resolutions, judged: 0, mandatory: 0 };
    const tally = (): string =>
      `${withCommas(counts.mandatory)} mandatory among ${withCommas(counts.judged)} judged, ` +
      `of ${counted(resolutions, 'resolution')}`;
    const stop = untilStopped(() => {
      for (const judgement of judgeResolutions(refutation, solvers, { every, cut, checkpoint })) {
        counts.judged++;
        if (judgement.isMandatory) counts.mandatory++;
      }
    });
    if (stop) {
      return {
        status: 'undecided',
        json: { verdict: 'unknown', reason: stop, ...counts },
        text: `unknown: ${STOP_TEXT[stop]} with ${tally()}. That is no fair sample: use --every`,
      };
    }
    const share = counts.judged > 0 ? counts.mandatory / counts.judged : null;
    const percent = share === null ? 'undefined' : `${(100 * share).toFixed(1)}%`;
    return {
      status: 'yes',
      json: { verdict: 'measured', share, ...counts },
      text: `${cut ? 'cut SMR' : 'SMR'} ${percent}: ${tally()}`,
    };
  },
});
