import type { Lit } from '../../aig/literal.js';
import { counted, printable } from '../../io/text.js';
import { writeWhole } from '../../io/write.js';
import { formatDimacs, toDimacs } from '../../pqe/dimacs.js';
import { createPqe } from '../../pqe/solvers.js';
import { defineCommand } from '../command.js';
import {
  FORMULA_POSITIONAL,
  pqeContext,
  PROBLEM_OPTIONS,
  readProblem,
  SOLVER_OPTIONS,
} from '../pqe-options.js';
import { STOP_TEXT, untilStopped } from '../until-stopped.js';

export const command = defineCommand({
  summary: 'Take clauses out of the scope of quantifiers, and print what makes up for them',
  positionals: FORMULA_POSITIONAL,
  options: {
    ...PROBLEM_OPTIONS,
    ...SOLVER_OPTIONS,
    output: { type: 'string', short: 'o', description: 'Write the solution to this DIMACS file' },
  },
  examples: [
    ['pqe solve f.qdimacs --take 1,4 -o h.cnf', 'Take out the first and the fourth clause'],
    ['pqe solve f.qdimacs --take all', 'Eliminate the quantifiers'],
    [
      'pqe solve f.cnf --free y.txt --clauses g.cnf --solver ds',
      'Read the problem from three files',
    ],
  ],

  run(args, commandContext) {
    const context = pqeContext(commandContext, args);
    const { cnf, formula, problem } = readProblem(args);
    const output = args.output === '-' ? undefined : args.output;

    const solution: Lit[][] = [];
    const report = (): object => ({
      solver: args.solver,
      clauses: solution.map((clause) => clause.map(toDimacs)),
      statistics: context.statistics,
    });
    const stop = untilStopped(() => {
      const stream = createPqe(args.solver, formula, context).takeOut(problem);
      for (let clause = stream.next(); clause; clause = stream.next()) {
        solution.push(clause.slice().sort((a, b) => a - b));
        commandContext.log.debug({ clauses: solution.length }, 'derived');
      }
    });
    if (stop) {
      const json = { verdict: 'unknown', reason: stop, ...report() };
      const text = `unknown: ${STOP_TEXT[stop]} after ${counted(solution.length, 'clause')}`;
      return { status: 'undecided', json, text };
    }

    const json = { verdict: 'solved', ...report() };
    const lines = formatDimacs(cnf.variableCount, solution);
    if (output === undefined) return { status: 'yes', json, text: Array.from(lines).join('') };
    writeWhole(output, lines);
    const text = `solved: ${counted(solution.length, 'clause')} in ${printable(output)}`;
    return { status: 'yes', json, text };
  },
});
