import { counted } from '../../../io/text.js';
import { writeWhole } from '../../../io/write.js';
import { proveByCdcl } from '../../../pqe/boundary/cdcl-proof.js';
import { assertRefutes } from '../../../pqe/boundary/check.js';
import { isFalseAt } from '../../../pqe/boundary/clauses.js';
import { proveByBoundaryPoints } from '../../../pqe/boundary/gen-proof.js';
import { formatTrace } from '../../../pqe/boundary/trace-format.js';
import { readDimacs } from '../../../pqe/dimacs.js';
import { Solvers } from '../../../sat/solvers.js';
import { defineCommand } from '../../command.js';
import { FORMULA, prepareOutputs, satisfiable } from './shared.js';

export const command = defineCommand({
  summary: 'Refute a formula by resolutions that each eliminate a cut boundary point',
  positionals: { formula: FORMULA },
  options: {
    method: {
      type: 'string',
      description: 'Eliminate boundary points, or take the proof of the CDCL solver',
      choices: ['points', 'cdcl'],
      default: 'points',
    },
    output: { type: 'string', short: 'o', description: 'Write the proof here, as TraceCheck' },
  },
  examples: [['boundary prove f.cnf -o f.trace', 'write a checked resolution proof']],
  run(args, { checkpoint }) {
    const { clauses } = readDimacs(args.formula);
    prepareOutputs([args.output], args.formula);
    const prove = args.method === 'cdcl' ? proveByCdcl : proveByBoundaryPoints;
    const decision = prove(clauses, new Solvers({ checkpoint }), checkpoint);
    if ('model' in decision) {
      if (!clauses.some((clause) => isFalseAt(decision.model, clause))) {
        return satisfiable(decision.model);
      }
      throw new Error('a model failed its check');
    }
    const { refutation } = decision;
    assertRefutes(clauses, refutation, checkpoint);
    if (args.output !== undefined) writeWhole(args.output, formatTrace(refutation));
    const resolutions = refutation.derivation.resolutionCount;
    return {
      status: 'yes',
      json: { verdict: 'unsatisfiable', resolutions },
      text: `unsatisfiable: ${counted(resolutions, 'resolution')}, checked`,
    };
  },
});
