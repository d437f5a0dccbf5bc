import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { argumentsOf, splitPlainLine } from '../../src/cli/arguments.js';
import { defineCommand } from '../../src/cli/command.js';
import { splitLine } from '../../src/cli/grammar.js';

const command = defineCommand({
  summary: 'Sorts things',
  positionals: { first: { description: 'One' }, rest: { description: 'More', repeated: true } },
  options: {
    count: { type: 'integer', description: 'How many', min: 1, default: 3 },
    kind: { type: 'string', description: 'Which', choices: ['a', 'b'] },
    'long-name': { type: 'string', description: 'Names', repeated: true, short: 'n' },
  },
  examples: [['tool sort x y', 'Sort x and y']],
  run: () => ({ status: 'yes', json: {}, text: '' }),
});
const table = { 'tool sort': async () => ({ command }) };

async function parse(...words) {
  const line = ['tool', 'sort', ...words];
  const request = (await splitPlainLine(table, line)) ?? (await splitLine(table, line));
  return typeof request === 'string' ? request : argumentsOf(request);
}

describe('the command line', () => {
  it('gives typed values and defaults', async () => {
    expect(await parse('-', '007', '-n', 'p', '--long-name=q', '--timeout=0.5', 'z')).toEqual({
      first: '-',
      rest: ['007', 'z'],
      count: 3,
      'long-name': ['p', 'q'],
      timeout: 0.5,
      json: false,
      'log-level': 'silent',
    });
  });

  it.each([
    [['x'], /Not enough non-option arguments/],
    [['x', 'y', '--cuont', '1'], /Unknown argument: cuont \(see latchwork tool sort --help\)/],
    [['x', 'y', '--count', '0'], /--count takes a whole number from 1 up, not "0"/],
    [['x', 'y', '--count', '1.5'], /whole number/],
    [['x', 'y', '--timeout', '-1'], /--timeout takes a number from 0 up/],
    [['x', 'y', '--timeout=soon'], /--timeout takes a number/],
    [['x', 'y', '--kind', 'c'], /one of a, b/],
    [['x', 'y', '--kind', 'a', '--kind', 'b'], /only once/],
    [['x', 'y', '--count'], /Not enough arguments following: count/],
  ])('refuses %j', async (words, message) => {
    await expect(parse(...words)).rejects.toThrow(message);
  });

  it('points to check when a design comes first', async () => {
    await expect(splitLine(table, ['fifo.aag'])).rejects.toThrow('latchwork check fifo.aag');
  });

  it('shows an example in every help', async () => {
    for (const line of [['--help'], ['tool', '--help'], ['tool', 'sort', '-h']]) {
      expect(await splitLine(table, line)).toContain('latchwork tool sort x y');
    }
  });

  it('reads plain lines as yargs does', async () => {
    const word = fc.constantFrom('x', '-', '1e3', 'a b', 'true').map((w) => [w]);
    const option = fc.constantFrom(['--json'], ['--long-name', '-'], ['--long-name', '010']);
    const lines = fc.tuple(word, word, fc.array(fc.oneof(word, option), { maxLength: 4 }));
    const agree = fc.asyncProperty(lines, async (parts) => {
      const line = ['tool', 'sort', ...parts.flat(2), '--count', '2'];
      const plain = argumentsOf(await splitPlainLine(table, line));
      expect(plain).toEqual(argumentsOf(await splitLine(table, line)));
    });
    await fc.assert(agree, { seed: 1, numRuns: 40 });
  });
});
