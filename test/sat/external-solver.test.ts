import { describe, expect, it } from 'vitest';
import { findProgram, ProgramRun } from '../../src/sat/external-program.js';
import { ExternalSolver, ExternalSolverError } from '../../src/sat/external-solver.js';

function answering(output) {
  const formulas = [];
  const solver = new ExternalSolver((pieces) => (formulas.push(pieces.join('')), output));
  solver.addClause([2, 5]);
  return { solver, formulas };
}

describe('a DIMACS program', () => {
  it('gets assumptions and a temporary clause for one query only', () => {
    const { solver, formulas } = answering({
      stdout: 'c hello\r\ns UNSATISFIABLE\r\n',
      status: 20,
    });
    expect(solver.solve([3], [4, 6])).toBe(false);
    expect([solver.failed(3), solver.failed(2)]).toEqual([true, false]);
    solver.solve();
    expect(formulas).toEqual([
      'p cnf 4 4\n-1 0\n2 -3 0\n-2 0\n3 4 0\n',
      'p cnf 4 2\n-1 0\n2 -3 0\n',
    ]);
  });

  it('gives its model', () => {
    const { solver } = answering({ stdout: 's SATISFIABLE\nv -1 2\nv 3 0\n', status: 10 });
    expect(solver.solve([4])).toBe(true);
    expect([0, 1, 2, 3, 4, 5].map((lit) => Number(solver.value(lit)))).toEqual([0, 1, 1, 0, 1, 0]);
  });

  it.each([
    { stdout: '', status: 20 },
    { stdout: 's UNKNOWN\n', status: 0 },
    { stdout: 'c s UNSATISFIABLE\n', status: 20 },
    { stdout: 's UNSATISFIABLE\n', status: 1 },
    { stdout: 's UNSATISFIABLE\n', status: 10 },
    { stdout: 's UNSATISFIABLE\n', status: null, failure: 'it was ended by SIGSEGV' },
    { stdout: 's SATISFIABLE\ns UNSATISFIABLE\n', status: 20 },
    { stdout: 's SATISFIABLE\nv -1 -2 3 0\n', status: 10 },
  ])('is not believed after %j', (output) => {
    expect(() => answering(output).solver.solve()).toThrow(ExternalSolverError);
  });

  it('is run without a shell', async () => {
    expect(() => findProgram('sh; echo')).toThrow(/a program and its arguments/);
    const { stdout } = await new ProgramRun(findProgram('cat -'), ['p cnf', ' 0 0']).output;
    expect(stdout).toBe('p cnf 0 0');
  });
});
