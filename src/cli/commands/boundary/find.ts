import { variableOf } from '../../../aig/literal.js';
import { counted } from '../../../io/text.js';
import { variablesOf } from '../../../pqe/boundary/clauses.js';
import { findBoundaryPoints } from '../../../pqe/boundary/find.js';
import { readDimacs, toDimacs } from '../../../pqe/dimacs.js';
import { Solvers } from '../../../sat/solvers.js';
import { defineCommand } from '../../command.js';
import { columns } from '../../terminal.js';
import { FORMULA, numbersOf, variablesIn } from './shared.js';

export const command = defineCommand({
  summary: 'Find boundary points: assignments whose false clauses share a literal',
  positionals: { formula: FORMULA },
  options: {
    variables: {
      type: 'string',
      description: 'Look at these variables only, such as 3,7, and print the points themselves',
    },
  },
  examples: [
    ['boundary find f.cnf', 'list the variables that have a boundary point'],
    ['boundary find f.cnf --variables 3', 'print a boundary point of variable 3'],
  ],
  run(args, { checkpoint }) {
    const cnf = readDimacs(args.formula);
    const named = args.variables === undefined ? undefined : variablesIn(args.variables, cnf);
    const variables = named ?? variablesOf(cnf.clauses);
    const solvers = new Solvers({ checkpoint });
    const points = Array.from(
      findBoundaryPoints(cnf.clauses, variables, solvers, checkpoint),
      ({ lit, isRemovable, falsified, point }) => ({
        variable: variableOf(lit),
        literal: toDimacs(lit),
        removable: isRemovable,
        falsified: falsified.map((index) => index + 1),
        point: named && numbersOf(point),
      }),
    );
    const rows = points.map(({ literal, removable, falsified, point }) => [
      String(literal),
      removable ? 'yes' : 'no',
      falsified.join(','),
      point?.join(' ') ?? '',
    ]);
    const table = columns([
      ['literal', 'removable', 'false clauses', named ? 'point' : ''],
      ...rows,
    ]);
    const summary = `boundary points: for ${points.length} of ${counted(variables.length, 'variable')}`;
    return {
      status: points.length > 0 ? 'yes' : 'no',
      json: { verdict: points.length > 0 ? 'found' : 'none', points },
      text: points.length > 0 ? `${table}\n${summary}` : summary,
    };
  },
});
