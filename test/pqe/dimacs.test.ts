import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../src/io/input-error.js';
import { inputFrom } from '../../src/io/read.js';
import { formatDimacs, parseDimacs } from '../../src/pqe/dimacs.js';
import { dimacs } from '../support/pqe-oracle.js';

const parse = (contents) => parseDimacs(inputFrom(contents, 'f.cnf'));
const CLEAN = 'p cnf 4 3\ne 3 4 0\n-3 4 0\n1 3 0\n2 -4 1 0\n';

it('reads a formula', () => {
  expect(parse(CLEAN)).toEqual({
    name: 'f.cnf',
    variableCount: 4,
    clauses: dimacs([-3, 4], [1, 3], [2, -4, 1]),
    quantified: new Set([3, 4]),
  });
});

it.each(
  Object.entries({
    CRLF: CLEAN.replaceAll('\n', '\r\n'),
    'a byte-order mark': `\ufeff${CLEAN}`,
    'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
    gzip: gzipSync(CLEAN),
    'Latin-1 comments': Buffer.from(`c caf\xe9\n${CLEAN}c\n`, 'latin1'),
    'tabs and blank lines': CLEAN.replaceAll(' ', ' \t').replaceAll('\n', ' \n\n '),
    'no last newline': CLEAN.trim(),
    "SATLIB's trailer": `${CLEAN}%\n0\n\n`,
    'free line breaks': 'p cnf 4 3\ne 3 0\ne\n4 0\n-3\nc within\n4 0 1 3\n0 2 -4 1 0 c last\n',
  }),
)('takes %s', (_, contents) => expect(parse(contents)).toEqual(parse(CLEAN)));

it('keeps repeated literals, tautologies and the empty clause in their places', () => {
  const text = 'p cnf 2 3\n1 1 0\n2 -2 0\n0\n';
  const { clauses } = parse(text);
  expect(clauses).toEqual(dimacs([1, 1], [2, -2], []));
  expect([...formatDimacs(2, clauses)].join('')).toBe(text);
});

it.each([
  ['', 'f.cnf: it is empty'],
  ['1 2 0\n', 'line 1: expected a "p cnf" header'],
  ['aag 0 0 0 0 0\n', 'AIGER'],
  ['p wcnf 2 1\n', 'line 1: expected "p cnf VARIABLES CLAUSES"'],
  ['p cnf 2 99999999999\n', 'line 1: the limit is'],
  ['p cnf 2 1\np cnf 2 1\n', 'line 2: this is a second header'],
  ['p cnf 2 1\na 1 0\n1 0\n', 'line 2: universal quantifiers'],
  ['p cnf 2 1\ne -1 0\n1 0\n', 'line 2: expected a variable'],
  ['p cnf 2 2\n1 0\ne 1 0\n', 'line 3: quantifiers must come before'],
  ['p cnf 2 1\n1 3 0\n', `line 2: "3" is beyond the formula's 2 variables`],
  ['p cnf 2 1\n1 1e0 0\n', 'line 2: expected a number'],
  ['p cnf 2 1\n1 2\n', 'line 2: the file ends before the closing 0'],
  ['p cnf 2 2\n1 2 0\n', 'promises 2 clauses, but the file ends after 1'],
  ['p cnf 2 1\n1 0\n2 0\n', 'line 3: the header promises 1 clause'],
])('refuses %j', (text, message) => {
  expect(() => parse(text)).toThrow(InputError);
  expect(() => parse(text)).toThrow(message);
});

it('refuses a damaged file with an InputError, or reads what its header promises', () => {
  const edit = fc.tuple(fc.nat(CLEAN.length), fc.nat(2), fc.constantFrom(...'0 19-\neacp%\0é', ''));
  const property = fc.property(fc.array(edit, { maxLength: 4 }), (edits) => {
    const text = edits.reduce(
      (t, [at, cut, put]) => t.slice(0, at) + put + t.slice(at + cut),
      CLEAN,
    );
    let cnf;
    try {
      cnf = parse(text);
    } catch (error) {
      return error instanceof InputError;
    }
    return cnf.clauses.flat().every((lit) => lit > 1 && lit >> 1 <= cnf.variableCount);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
