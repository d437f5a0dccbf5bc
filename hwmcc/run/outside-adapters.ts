import { join } from 'node:path';
import { EXIT_STATUS } from '../../src/cli/command.js';
import type { Decided } from '../model.js';
import { type Adapter, ownProgram, type Reading, undecided } from './adapter.js';
import { complaintOf, measure, type Measurement } from './measure.js';

export const PLACEHOLDER: RegExp =
  /\{(circuit|property|timeout|memory|cores|witness|certificate|)\}/g;

const ABC_INPUT: string = 'model.aig';

const solved = (verdict: Decided, depth?: number): Reading => ({
  status: 'solved',
  verdict,
  depth,
});

function withoutAnswer(measurement: Measurement, normalStatuses: readonly number[]): Reading {
  if (normalStatuses.includes(measurement.exitStatus)) return undecided('unknown');
  const isMemout = /out of memory|bad_alloc|memory allocation/i.test(measurement.stderr);
  return undecided(isMemout ? 'memout' : 'crash', complaintOf(measurement));
}

/** ABC reads only binary files, so it gets a copy. That also keeps users' names out of its script. */
export const abcAdapter: Adapter = {
  async prepare({ instance, entrant, circuit, scratch, signal }) {
    const words = [circuit, join(scratch, ABC_INPUT), instance.property ?? ''];
    const copy = await measure(ownProgram('abc-input', ...words), scratch, {
      seconds: Infinity,
      signal,
    });
    if (copy.exitStatus === EXIT_STATUS.undecided)
      return undecided('unsupported', copy.stdout.trim());
    if (copy.exitStatus !== EXIT_STATUS.yes) {
      return undecided(
        copy.exitStatus === EXIT_STATUS.badInput ? 'bad-input' : 'crash',
        complaintOf(copy),
      );
    }
    // Of ABC's readers only `&r` knows uninitialised latches; `fold` takes in the constraints.
    const [program, script] = entrant.words;
    const command = [program, '-s', '-c', `&r ${ABC_INPUT}; &put; fold; ${script}; print_status`];
    return { command, folder: scratch };
  },

  read(measurement) {
    const { stdout } = measurement;
    const status = /^Status = (-?\d)/m.exec(stdout)?.[1];
    const frame = /^Status = .* Frame = +(\d+)/m.exec(stdout)?.[1];
    if (status === '0') return solved('unsafe', frame ? Number(frame) : undefined);
    if (status === '1') return solved('safe');
    // ABC exits with 0 after a command that failed, but does not get as far as the status.
    return status ? undecided('unknown') : withoutAnswer(measurement, []);
  },
};

export const toolAdapter: Adapter = {
  prepare({ plan, instance, entrant, circuit, witness, certificate }) {
    const hasSiblings = plan.instances.some(
      (other) => other.circuit === instance.circuit && other !== instance,
    );
    if (hasSiblings && !entrant.words.join().includes('{property}')) {
      return undecided('unsupported', 'the command has no {property}, and the circuit has several');
    }
    const { timeout, memory = 0, cores } = plan.settings;
    const property = instance.property ?? instance.covers[0] ?? '';
    const values: Record<string, string | number> = {
      circuit,
      property,
      timeout,
      memory,
      cores,
      witness,
      certificate,
    };
    const fill = (word: string): string =>
      word.replaceAll(PLACEHOLDER, (_, name: string) => String(values[name || 'circuit']));
    return { command: entrant.words.map(fill), folder: plan.workingFolder };
  },

  read(measurement) {
    const { stdout } = measurement;
    const word =
      /^(?:s |result: *)?(sat|unsat|satisfiable|unsatisfiable|safe|unsafe)[ \t\r]*$/im.exec(
        stdout,
      )?.[1];
    if (word) return solved(/^(sat|unsafe)/i.test(word) ? 'unsafe' : 'safe');
    // The status line of an AIGER witness.
    const digit = /^([012])\r?\n(?:[bj]\d+ ?)+\r?$/m.exec(stdout)?.[1];
    if (digit === '0' || digit === '1') return solved(digit === '0' ? 'safe' : 'unsafe');
    return withoutAnswer(measurement, [0, EXIT_STATUS.undecided]);
  },
};
