// results.jsonl: a line of JSON for each finished run, in the order in which they finished.
import { appendFileSync, existsSync, readFileSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../src/io/input-error.js';
import { systemCause } from '../../src/io/system-error.js';
import { type Job, keyOf, type Result, STATUSES } from '../model.js';

export const LOG_FILE: string = 'results.jsonl';

export function parseResult(line: string): Result | undefined {
  try {
    const result = JSON.parse(line) as Result;
    const { circuit, engine, machine, wallSeconds, cpuSeconds, peakMegabytes } = result;
    const isSound =
      [circuit, engine, machine].every((text) => typeof text === 'string') &&
      [wallSeconds, cpuSeconds, peakMegabytes].every(Number.isFinite) &&
      ['safe', 'unsafe', 'unknown'].includes(result.verdict) &&
      STATUSES.includes(result.status);
    return isSound ? result : undefined;
  } catch {
    return undefined;
  }
}

export class ResultLog {
  private readonly path: string;
  private readonly byKey: Map<string, Result> = new Map();
  /** Where the last line starts, if a kill has cut it short. */
  private tornAt: number | undefined;
  private lacksNewline: boolean = false;

  /** Only reads: the file is mended by the first `append`. */
  constructor(folder: string) {
    this.path = join(folder, LOG_FILE);
    if (!existsSync(this.path)) return;
    const bytes = this.onFile(() => readFileSync(this.path));
    const lines = bytes.toString().split('\n');
    lines.forEach((line, index) => {
      const result = parseResult(line);
      const isLast = index === lines.length - 1;
      if (result) {
        this.byKey.set(keyOf(result, result.engine), result);
        this.lacksNewline = isLast;
      } else if (isLast) this.tornAt = bytes.lastIndexOf('\n') + 1;
      else if (line.trim() !== '') {
        const cause = 'this is not a result: delete the line, and `bench` repeats that run';
        throw InputError.inFile(this.path, `line ${index + 1}`, cause);
      }
    });
  }

  get results(): Result[] {
    return [...this.byKey.values()];
  }

  resultOf({ instance, entrant }: Omit<Job, 'index'>): Result | undefined {
    return this.byKey.get(keyOf(instance, entrant.name));
  }

  /** Returns once the result is on the disk. */
  append(result: Result): void {
    this.onFile(() => {
      if (this.tornAt !== undefined) truncateSync(this.path, this.tornAt);
      const line = `${this.lacksNewline ? '\n' : ''}${JSON.stringify(result)}\n`;
      appendFileSync(this.path, line, { flush: true });
    });
    [this.tornAt, this.lacksNewline] = [undefined, false];
    this.byKey.set(keyOf(result, result.engine), result);
  }

  private onFile<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw InputError.inFile(this.path, undefined, systemCause(error));
    }
  }
}
