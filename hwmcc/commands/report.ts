import { mkdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { defineCommand } from '../../src/cli/command.js';
import { InputError } from '../../src/io/input-error.js';
import { systemCause } from '../../src/io/system-error.js';
import { checkOutputs, writeWhole } from '../../src/io/write.js';
import { readExpected } from '../plan/expected.js';
import { compare } from '../report/compare.js';
import { publish, publishedFiles } from '../report/publish.js';
import { hasPlan } from '../store/plan-file.js';
import { readRun, type Run, storedFilesOf } from '../store/run-folder.js';

function outputFolder(runs: readonly string[], out: string | undefined): string {
  if (out === undefined) {
    if (runs.length === 1) return runs[0];
    throw new InputError('to compare runs, name a folder for the report with --out');
  }
  if (hasPlan(out) && runs.some((run) => resolve(run) !== resolve(out))) {
    throw InputError.inFile(
      out,
      undefined,
      'holds a run with a report of its own: choose another --out',
    );
  }
  try {
    mkdirSync(out, { recursive: true });
  } catch (error) {
    throw InputError.inFile(out, undefined, `cannot be written: ${systemCause(error)}`);
  }
  return out;
}

export const command = defineCommand({
  summary: 'Redraw the report of a benchmark run, or compare several runs',
  positionals: { runs: { description: 'Folders that `bench` wrote', repeated: true } },
  options: {
    out: { type: 'string', description: 'Where to write; a single run has its own folder' },
    expected: {
      type: 'string',
      repeated: true,
      description:
        'A CSV or TSV file of known verdicts, in place of those that the runs were given',
    },
    cactus: { type: 'string', description: 'Also save the cactus plot in this SVG file' },
    scatter: { type: 'string', description: 'Also save a scatter plot in this SVG file' },
    axis: {
      type: 'string',
      repeated: true,
      description:
        'Given twice: the engines of --scatter, horizontal first (default: the best two)',
    },
  },
  examples: [
    ['report run1 --cactus cactus.svg', 'Redraw a report, and save a plot for a paper'],
    ['report before after --out change', 'Compare two runs'],
  ],
  async run(args, { warn }) {
    if (args.axis.length > 0 && (args.axis.length !== 2 || !args.scatter)) {
      throw new InputError('--axis must be given twice, along with --scatter');
    }
    const runs = args.runs.map(readRun).map((run): Run => {
      if (args.expected.length === 0) return run;
      return {
        ...run,
        plan: { ...run.plan, expected: readExpected(args.expected, run.plan, warn) },
      };
    });
    const comparison = compare(runs);
    const folder = outputFolder(args.runs, args.out);
    checkOutputs(
      // The summary goes to standard output.
      [args.cactus, args.scatter, ...Object.values(publishedFiles(folder)), '-'],
      [...args.expected, ...args.runs.flatMap(storedFilesOf)],
    );
    if (args.cactus || args.scatter) {
      const { cactusSvg, scatterSvg } = await import('../report/svg.js');
      if (args.scatter) writeWhole(args.scatter, scatterSvg(comparison, args.axis));
      if (args.cactus) writeWhole(args.cactus, cactusSvg(comparison));
    }
    return publish(comparison, folder);
  },
});
