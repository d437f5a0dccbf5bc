import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { inputFrom, readInput, textOf } from '../../src/io/read.js';
import { printable, splitLines } from '../../src/io/text.js';
import { checkOutputs, removeOutput, writeWhole } from '../../src/io/write.js';
import { scratchFolder } from '../support/cli.js';

describe('reading', () => {
  test('names the file and the cause', () => {
    const folder = scratchFolder();
    expect(() => readInput(join(folder, 'a b'))).toThrow(/a b: cannot be read: no such file/);
    expect(() => readInput(folder)).toThrow('it is a folder');
  });

  test('refuses damaged, cut-off and oversized gzip streams', () => {
    const packed = gzipSync('some text\n'.repeat(100));
    expect(() => inputFrom(packed.subarray(0, -9), 'f')).toThrow('f: the gzip stream is cut off');
    expect(() => inputFrom(Buffer.from(packed).fill(7, 12, 20), 'f')).toThrow('is damaged');
    const boastful = Buffer.concat([packed, Buffer.alloc(2 << 20)]);
    boastful.writeUInt32LE(2 ** 31, boastful.length - 4);
    expect(() => inputFrom(boastful, 'f')).toThrow('limit of 1 GiB');
  });

  test('refuses an oversized file without reading it', () => {
    const path = join(scratchFolder({ huge: '' }), 'huge');
    fs.truncateSync(path, 2 ** 30 + 1);
    expect(() => readInput(path)).toThrow('larger than the limit of 1 GiB');
  });

  test('splits lines at every kind of end, and keeps empty ones', () => {
    expect(splitLines('a\r\n\nb\rc\n')).toEqual(['a', '', 'b', 'c']);
  });

  test('spells out what could steer a terminal', () => {
    expect(printable('\x1b[2Jé\u202e')).toBe('\\x1b[2Jé\\u202e');
  });
});

describe('writing', () => {
  test('leaves the old file and nothing else when the contents fail', () => {
    const folder = scratchFolder({ out: 'old' });
    function* failing() {
      yield 'x'.repeat(3 << 20);
      yield 'more';
      throw new Error('stopped');
    }
    expect(() => writeWhole(join(folder, 'out'), failing())).toThrow('stopped');
    expect(fs.readdirSync(folder)).toEqual(['out']);
    expect(fs.readFileSync(join(folder, 'out'), 'utf8')).toBe('old');
  });

  test('finishes a file, and only then obeys a signal that came in the middle', () => {
    const folder = scratchFolder();
    const script = `
      import { writeWhole } from './src/io/write.ts';
      function* contents() {
        yield 'before ';
        process.kill(process.pid, 'SIGTERM');
        yield 'after';
      }
      writeWhole(process.argv[1], contents());`;
    const flags = ['--import', 'tsx', '--input-type', 'module', '-e', script, join(folder, 'out')];
    expect(spawnSync(process.execPath, flags).signal).toBe('SIGTERM');
    expect(fs.readdirSync(folder)).toEqual(['out']);
    expect(fs.readFileSync(join(folder, 'out'), 'utf8')).toBe('before after');
  });

  test('packs pieces into a .gz file that reads back whole', () => {
    const path = join(scratchFolder(), 'out.GZ');
    const pieces = ['a'.repeat(1 << 20), 'é', 'b'];
    writeWhole(path, pieces);
    expect(fs.statSync(path).size).toBeLessThan(10_000);
    expect(textOf(readInput(path))).toBe(pieces.join(''));
  });

  test('writes and removes through a symbolic link', () => {
    const folder = scratchFolder();
    const [link, real] = [join(folder, 'link'), join(folder, 'real')];
    fs.symlinkSync('real', link);
    writeWhole(link, 'new');
    expect(fs.readFileSync(real, 'utf8')).toBe('new');
    removeOutput(link);
    expect(fs.readdirSync(folder)).toEqual(['link']);
  });

  test('refuses an output that is an input under any name, or that cannot be written', () => {
    const folder = scratchFolder({ in: 'x' });
    const at = (name) => join(folder, name);
    fs.symlinkSync('in', at('soft'));
    fs.linkSync(at('in'), at('hard'));
    for (const name of ['in', 'soft', 'hard']) {
      expect(() => checkOutputs([at(name)], [at('in')])).toThrow('it is also an input');
    }
    expect(() => checkOutputs([at('a'), `${folder}/./a`], [])).toThrow('also another output');
    expect(() => checkOutputs([at('missing/a')], [])).toThrow('no such file or folder');
    expect(() => checkOutputs([folder], [])).toThrow('it is a folder');
    checkOutputs([at('a'), undefined, '-'], [at('in')]);
    expect(fs.readdirSync(folder).sort()).toEqual(['hard', 'in', 'soft']);
  });
});
