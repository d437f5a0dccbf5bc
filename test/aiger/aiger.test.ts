import { describe, expect, test } from 'vitest';
import { Random } from '../../src/aig/random.js';
import { circuitOf } from '../../src/aiger/circuit.js';
import { parseAiger } from '../../src/aiger/read.js';
import { formatAiger, formatOfPath } from '../../src/aiger/write.js';
import { systemOf } from '../../src/system/transition-system.js';
import { fuzzReader } from '../support/damage.js';
import { stepsByState } from '../support/explicit-state.js';
import { forRandomSystems } from '../support/random-system.js';
import { SAVED_FORMS } from '../support/saved-forms.js';

const lines = (text) => `${text.replaceAll('|', '\n')}\n`;
const EVERYTHING = lines(
  'aag 6 1 3 1 2 1 1 2 1|2|4 10|6 13 6|8 8 10|12|11|3|2|0|4|7|9|10 4 2|12 10 7|' +
    'i0 größe|l1 b|o0 out|b0 bad|c0 calm|j1 live|f0 fair|c|note',
);

const behaviourOf = (system) =>
  JSON.stringify(
    stepsByState(system)
      .flat()
      .map((step) => [step, system.bad.map(step.value)]),
  );

describe('reading', () => {
  test('every section', () => {
    const circuit = parseAiger(EVERYTHING);
    expect(circuit).toMatchObject({
      ...{ inputCount: 1, latchCount: 3, outputs: [12], outputsAreBad: false, bad: [11] },
      ...{ constraints: [3], justice: [[4, 7], []], fairness: [9], comments: ['note'] },
      ...{ next: Int32Array.of(10, 13, 8), reset: Int32Array.of(0, 6, 10) },
    });
    expect([circuit.symbols.i.get(0), circuit.symbols.c.get(0)]).toEqual(['größe', 'calm']);
    expect(formatAiger(circuit, 'ascii').toString()).toBe(EVERYTHING);
  });

  test('outputs are properties only without bad and justice sections', () => {
    expect(parseAiger(lines('aag 1 1 0 1 0|2|3')).bad).toEqual([3]);
    expect(parseAiger(lines('aag 1 1 0 1 0 0 0 1|2|3|1|2')).bad).toEqual([]);
  });

  test('binary gates, with a delta of two bytes and data after the c', () => {
    const bytes = Buffer.from('aig 101 100 0 1 1\n202\n\x02\xc5\x01cn\0\xff\n', 'latin1');
    const { aig } = parseAiger(bytes);
    expect([aig.left[101], aig.right[101]]).toEqual([200, 3]);
  });

  test.each(Object.entries(SAVED_FORMS))('a file saved with %s', (_, save) => {
    const saved = parseAiger(save(EVERYTHING));
    const comments = saved.comments.map((line) => line.trim());
    expect({ ...saved, comments }).toEqual(parseAiger(EVERYTHING));
  });

  test('free numbering and order give the same behaviour', () => {
    forRandomSystems(100, { bad: 2 }, (system, seed) => {
      const random = new Random(seed);
      const numbers = Array.from({ length: 2 * system.aig.size }, (_, i) => i + 1);
      random.shuffle(numbers);
      const [header, ...body] = formatAiger(circuitOf(system), 'ascii')
        .toString()
        .trim()
        .split('\n');
      const rename = (lit) => (lit < 2 ? lit : 2 * numbers[lit >> 1] + (lit & 1));
      const renamed = body.map((line) => line.replace(/\d+/g, (lit) => rename(Number(lit))));
      const gates = renamed.splice(renamed.length - Number(header.split(' ')[5]));
      random.shuffle(gates);
      const text = [header.replace(/\d+/, `${numbers.length}`), ...renamed, ...gates].join('\n');
      expect(behaviourOf(parseAiger(text))).toBe(behaviourOf(system));
    });
  });

  test('a long chain of gates, each used before its line', () => {
    const count = 100_000;
    const gates = Array.from(
      { length: count },
      (_, i) => `${2 * i + 4} ${(2 * i + 6) % (2 * count + 4) || 2} 2`,
    );
    const { aig, bad } = parseAiger(`aag ${count + 1} 1 0 1 ${count}\n2\n4\n${gates.join('\n')}`);
    expect(bad).toEqual([2 * (count + 1)]);
    expect(aig.left.every((lit, v) => v < 2 || lit === 2 * v - 2)).toBe(true);
  });
});

describe('refusing', () => {
  test.each([
    ['', 'f: the file is empty'],
    ['hello', 'line 1: an AIGER file starts with "aag" or "aig", not "hello"'],
    ['aag 1 1 0', 'line 1: the line ends early: expected O'],
    ['aag 99999999999 0 0 0 0', 'limit of 50,000,000'],
    ['aig 40000000 0 0 0 40000000', 'line 1: the file is cut off'],
    ['aag 0 0 0 0 0 0 0 1|4000000000', 'line 2: the file is cut off'],
    ['aig 3 1 0 0 0', 'must be equal to I + L + A = 1'],
    ['aag 2 1 0 0 1|2|4 2', "line 3: the line ends early: expected a gate's second input"],
    ['aag 1 1 0 1 0|2|-2', 'line 3: expected an output, found "-2"'],
    ['aag 1 1 0 1 0|2|4', 'line 3: literal 4 is too large'],
    ['aag 1 1 0 0 0|3', 'line 2: an input must be an even literal'],
    ['aag 1 1 0 0 0|2 2', 'line 2: unexpected "2" after an input'],
    ['aag 2 1 0 1 0|2||5', 'line 4: literal 5 is not an input, a latch or a gate'],
    ['aag 3 1 0 0 1 0 0 2|2|1|1|2|6|4 2 2', 'line 6: literal 6 is not an input'],
    ['aag 2 1 0 1 1|2|2|2 1 1', 'line 4: literal 2 is defined twice'],
    ['aag 3 1 0 1 2|2|4|4 6 2|6 2 5', 'line 4: gate 4 is on a cycle'],
    ['aag 3 0 2 0 1|2 2 6|4 4 2|6 4 1', 'line 2: cyclic resets'],
    ['aig 2 1 1 0 0|4 5', 'line 2: cyclic resets'],
    ['aag 1 1 0 0 0|2|2 2 2', 'more lines than the header counts'],
    ['aag 1 1 0 0 0|2|i1 a', 'line 3: a symbol for i1'],
    ['aag 1 1 0 0 0|2|i0 a|i0 b', 'line 4: i0 is named twice'],
    ['aig 2 1 0 0 1|\0\0', 'byte 14: gate 4 reads itself'],
    ['aig 2 1 0 0 1|\x02\x05', 'byte 14: gate 4 is damaged'],
    ['aig 2 1 0 1 1\r|4\r|\x02\0', 'damaged by newline conversion'],
    ['; a model|1 sort bitvec 1', 'BTOR2'],
    ['version https://git-lfs.github.com/spec/v1', 'git lfs pull'],
  ])('%j', (text, message) => {
    expect(() => parseAiger(lines(text), 'f')).toThrow(message);
  });

  test('a binary file that is cut off anywhere before its symbols', () => {
    const bytes = formatAiger(circuitOf(parseAiger(EVERYTHING)), 'binary');
    for (let length = 'aig 6 1 3 1 2'.length; length < bytes.length; length++) {
      expect(() => parseAiger(bytes.subarray(0, length))).toThrow('cut off');
    }
  });

  test('damage gives an InputError or a well-formed circuit', () => {
    const samples = [Buffer.from(EVERYTHING), formatAiger(parseAiger(EVERYTHING), 'binary')];
    const outcomes = fuzzReader(samples, 4000, (bytes) => {
      const circuit = parseAiger(bytes);
      const { aig, next, reset, outputs, bad, constraints, justice, fairness } = circuit;
      const lits = [
        ...next,
        ...reset,
        ...outputs,
        ...bad,
        ...constraints,
        ...justice.flat(),
        ...fairness,
      ];
      const isLeaf = (v) => v <= circuit.inputCount + circuit.latchCount;
      expect(lits.every((lit) => lit >= 0 && lit < 2 * aig.size)).toBe(true);
      expect(
        aig.left.every((a, v) =>
          isLeaf(v) ? a < 0 : a < 2 * v && aig.right[v] >= 0 && aig.right[v] <= a,
        ),
      ).toBe(true);
    });
    expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(250);
  });
});

describe('writing', () => {
  test.each(['ascii', 'binary'] as const)('%s reads back the same', (format) => {
    forRandomSystems(80, { maxLatches: 40, bad: 2, justice: 2 }, (system) => {
      expect(systemOf(parseAiger(formatAiger(circuitOf(system), format)))).toEqual(system);
    });
  });

  test('the extension picks the format', () => {
    expect(['a.AAG', 'a.aag.gz', 'a.aig', 'a'].map(formatOfPath)).toEqual([
      'ascii',
      'ascii',
      'binary',
      'binary',
    ]);
  });
});
