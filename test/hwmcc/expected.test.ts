import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readExpectedTable } from '../../hwmcc/plan/expected-table.js';
import { readExpected } from '../../hwmcc/plan/expected.js';
import { InputError } from '../../src/io/input-error.js';
import { inputFrom } from '../../src/io/read.js';
import { scratchFolder } from '../support/cli.js';

const CLEAN = 'circuit,verdict\nzähler.aig,safe\nb c.aig,unsafe\nd.aig,unknown\n';
const read = (contents) => readExpectedTable(inputFrom(contents, 'known.csv'));

describe('the table', () => {
  test.each([
    ['clean', CLEAN],
    ['CRLF and a byte-order mark', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
    ['CR', CLEAN.replaceAll('\n', '\r')],
    ['UTF-16 with tabs', Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le')],
    ['Latin-1', Buffer.from(CLEAN, 'latin1')],
    ['gzip', gzipSync(CLEAN)],
    ['semicolons, declared', `sep=;\n${CLEAN.replaceAll(',', ';')}`],
    ['quotes and spaces', CLEAN.replaceAll(/[^,\n]+/g, ' "$&" ')],
    ['a title and empty rows', `Results, 2024\n,\n${CLEAN}\n,\n\n`],
    ['comments', `# from the paper, table 2\n${CLEAN}# the end`],
    ['no header and no last newline', CLEAN.slice(16, -1)],
    ['an empty first column', CLEAN.replaceAll(/^(?=.)/gm, '\t').replaceAll(',', '\t')],
    ['other words', 'Result;Time;File name\nUNSAT;1,5;zähler.aig\nsat;2;b c.aig\n;;d.aig\n'],
  ])('is read with %s', (_, contents) => {
    expect(read(contents).map(({ circuit, verdict }) => [circuit, verdict])).toEqual([
      ['zähler.aig', 'safe'],
      ['b c.aig', 'unsafe'],
      ['d.aig', 'unknown'],
    ]);
  });

  test.each([
    ['', 'known.csv: the file is empty'],
    ['a,b\n1,2\n', 'line 1: found no header'],
    ['circuit,verdict\n\na.aig,1\n', 'line 3: "1" is not a verdict'],
    ['circuit,verdict\na.aig,unsa', 'line 2: "unsa" is not a verdict'],
    ['circuit,property,verdict\na.aig,0,safe\n', 'line 2: "0" is not a property'],
    ['circuit,verdict\n,safe\n', 'line 2: the verdict names no circuit'],
    ['circuit,verdict\n"a.aig,safe\n', 'quotation mark'],
    ['PK\x03\x04\x14\0', 'zip archive'],
  ])('%j is refused', (contents, message) => expect(() => read(contents)).toThrow(message));

  test('any text is read or refused, never a fault', () => {
    const piece = fc.constantFrom(
      ...'circuit verdict property safe sat b0 a " \' # , ; | \t \n \r \0'.split(' '),
      ' ',
    );
    const property = fc.property(fc.array(piece, { maxLength: 30, size: 'max' }), (pieces) => {
      try {
        for (const row of read(pieces.join(''))) expect(row.line).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    });
    fc.assert(property, { seed: 7, numRuns: 300 });
  });
});

describe('a row', () => {
  function claims(rows, instances, warnings = []) {
    const folder = scratchFolder({ 'known.csv': `circuit,property,verdict\n${rows}` });
    const filled = instances.map((each) => ({
      covers: ['b0'],
      ...(each.circuit ? each : { circuit: each }),
    }));
    const circuits = { root: '/sets/2020', instances: filled };
    return readExpected([join(folder, 'known.csv')], circuits, (text) => warnings.push(text));
  }

  test.each([
    'x/a.1.aig',
    'a.1',
    'x\\a.1.AIG',
    './x/a.1.aig.gz',
    '2020/x/a.1',
    '/sets/2020/x/a.1.aig',
  ])('may call its circuit %s', (name) => {
    const warnings = [];
    expect(claims(`${name},,sat`, ['x/a.1.aig', 'x/ba.1.aig'], warnings)).toEqual([
      { verdict: 'unsafe' },
      { verdict: 'unknown' },
    ]);
    expect(warnings).toEqual([expect.stringContaining('x/ba.1.aig')]);
  });

  test('about a whole circuit passes to its properties only if it is safe', () => {
    const parts = ['b0', 'b1'].map((property) => ({
      circuit: 'a.aig',
      property,
      covers: [property],
    }));
    expect(claims('a,,safe', parts).map(({ verdict }) => verdict)).toEqual(['safe', 'safe']);
    expect(claims('a,,unsafe\na,B1,unsafe', parts)).toEqual([
      { verdict: 'unknown' },
      { verdict: 'unknown', properties: { b1: 'unsafe' } },
    ]);
  });

  test.each([
    ['a,,safe', 'line 2: the name fits both x/a.aig and y/a.aig'],
    ['x/a,,safe\nx/a.aig,,sat', 'line 3: x/a.aig is unsafe here but safe on line 2'],
    ['x/a,b1,safe', 'line 2: x/a.aig has no property "b1"'],
    ['x/a,,', 'no row says safe or unsafe'],
    ['z/a,,safe', 'no row names one of the circuits'],
  ])('%j is refused', (rows, message) => {
    expect(() => claims(rows, ['x/a.aig', 'y/a.aig'])).toThrow(message);
  });
});
