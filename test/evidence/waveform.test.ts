import { describe, expect, test } from 'vitest';
import { counter } from '../../circuits/counter.js';
import { parseAiger } from '../../src/aiger/read.js';
import { traceTable } from '../../src/evidence/trace-table.js';
import { formatVcd } from '../../src/evidence/vcd.js';
import { withYosysMap } from '../../src/evidence/yosys-map.js';
import { inputFrom } from '../../src/io/read.js';
import { fuzzReader } from '../support/damage.js';
import { SAVED_FORMS } from '../support/saved-forms.js';

const aag = (text) => parseAiger(text.replaceAll('|', '\n'));
const bits = (text) => Uint8Array.from(text, Number);
const traceOf = (initial, ...inputs) => ({ initial: bits(initial), inputs: inputs.map(bits) });

/** Each variable's values at the start of every step, by its full name. */
function waves(pieces) {
  const words = [...pieces].join('').split(/\s+/);
  const [scopes, names, now, result] = [[], {}, {}, {}];
  let time;
  for (let i = 0; i < words.length; i++) {
    const word = words[i];
    if (['$comment', '$version', '$timescale', '$scope', '$var'].includes(word)) {
      const fields = words.slice(i + 1, (i = words.indexOf('$end', i)));
      if (word === '$scope') scopes.push(fields[1]);
      if (word === '$var') names[fields[2]] = [...scopes, fields.slice(3).join('')].join('.');
    } else if (word === '$upscope') scopes.pop();
    else if (word[0] === '#') {
      for (const code in time % 10 === 0 ? names : {}) (result[names[code]] ??= []).push(now[code]);
      time = Number(word.slice(1));
    } else if (word[0] === 'b') now[words[++i]] = word.slice(1);
    else if (/^[01x]/.test(word)) now[word.slice(1)] = word[0];
  }
  return Object.fromEntries(
    Object.entries(result).map(([name, values]) => [name, values.join(' ')]),
  );
}

describe('waveforms', () => {
  test('regroup buses and mark the failure', () => {
    const trace = traceOf('00', '100', '100', '101', '222');
    expect(waves(formatVcd(counter(2, true), trace, 'b0'))).toEqual({
      'design.enable': '1 1 1 0',
      'design.clear': '0 0 0 0',
      'design.pause': '0 0 1 0',
      'design.count[1:0]': '00 01 10 11',
      'latchwork.step': '0 1 10 11',
      'latchwork.fails_b0_in_range': '0 0 0 1',
    });
  });

  test('keep the hierarchy, mark a loop, and defuse odd names', () => {
    const circuit = aag('aag 3 0 3 0 0 0 0 1|2 1|4 5|6 6|1|4|l0 a.b.w<5>|l1 a.b.w<3>|l2 a.$end x');
    expect(waves(formatVcd(circuit, traceOf('000', '', '', ''), 'j0'))).toMatchObject({
      'design.a.b.w[5:3]': '0x0 1x1 1x0',
      'design.a._end_x': '0 0 0',
      'latchwork.loop_start': '0 1 0',
      'latchwork.fails_j0': '0 1 1',
    });
  });

  test('keep a clock apart from the other bits of its bus', () => {
    const circuit = aag('aag 2 2 0 0 0 1|2|4|5|i0 clock:pins[0]|i1 pins[1]');
    expect(waves(formatVcd(circuit, traceOf('', '01', '00'), 'b0'))).toMatchObject({
      'design.pins[0]': '1 1',
      'design.pins[1:1]': '1 0',
    });
  });

  test('give every one of many signals its own code', () => {
    const circuit = parseAiger('aig 300 300 0 1 0\n600\n');
    const values = waves(formatVcd(circuit, traceOf('', `${'0'.repeat(299)}1`), 'b0'));
    expect(Object.keys(values).filter((name) => values[name] === '1')).toHaveLength(3);
    expect(Object.keys(values)).toHaveLength(303);
  });
});

describe("Yosys's map", () => {
  const circuit = aag('aag 3 1 2 0 0 1|2|4 1|6 0|4');
  const MAP = 'invlatch 0 0 u.r\nlatch 1 1 u.r\ninit 0 1 u.r\n';
  const mapped = (text) => withYosysMap(circuit, inputFrom(text, 'm'));

  test('gives true values for inverted and uninitialised registers', () => {
    const values = waves(formatVcd(mapped(MAP), traceOf('00', '1', '1'), 'b0'));
    expect(values['design.u.r[1:0]']).toBe('11 00');
  });

  test.each(Object.entries(SAVED_FORMS))('saved with %s', (_, save) => {
    expect(mapped(save(MAP))).toEqual(mapped(MAP));
  });

  test('is refused if it is damaged or for another circuit', () => {
    expect(() => mapped('latch 2 0 r')).toThrow('m: line 1: the circuit has no latch 2');
    const outcomes = fuzzReader([Buffer.from(MAP)], 1000, (bytes) => {
      expect(waves(formatVcd(mapped(bytes), traceOf('00', '1', '1'), 'b0'))).toHaveProperty(
        ['latchwork.step'],
        '0 1',
      );
    });
    expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(50);
  });
});

describe('the table of a trace', () => {
  test('joins steps with the same inputs, and shows x for what does not matter', () => {
    const trace = traceOf('00000', ...Array(19).fill('100'), '101', '110');
    expect(traceTable(counter(19, true), trace, 'b0').split('\n')).toEqual([
      'step  enable  clear  pause  count',
      '   0       1      0      0      0',
      '1-18       1      0      0  1..18',
      '  19       1      0      1     19',
      '  20       x      x      x     20  <- fails',
    ]);
  });

  test('stays short and narrow', () => {
    const steps = Array.from({ length: 198 }, (_, i) => (i % 2 ? '100' : '000'));
    const lines = traceTable(
      counter(99, true),
      traceOf('0000000', ...steps, '101', '000'),
      'b0',
      45,
    ).split('\n');
    expect(lines).toHaveLength(18);
    expect(lines).toContain('(2 more signals not shown)');
    expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(45);
  });
});
