// The files through which tasks get their work and hand in results. Appending to one file from
// several nodes is not safe on network file systems, so each result is a file until it is gathered.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { writeWhole } from '../../src/io/write.js';
import type { Job, Result } from '../model.js';
import { parseResult } from '../store/result-log.js';
import { scratchOf } from '../store/run-folder.js';

export class Exchange {
  /** What tasks print goes here, and stays. */
  readonly logs: string;
  private readonly inbox: string;
  private readonly shares: string;
  private readonly collected: Set<string> = new Set();

  constructor(runFolder: string) {
    this.logs = resolve(runFolder, 'slurm');
    this.inbox = join(this.logs, 'inbox');
    this.shares = join(scratchOf(runFolder), 'shares.json');
  }

  /** Deals the jobs out in turn, so that each task gets easy and hard ones. */
  deal(jobs: readonly Job[], tasks: number): void {
    const shares = Array.from({ length: tasks }, (): number[] => []);
    jobs.forEach(({ index }, position) => shares[position % tasks].push(index));
    for (const folder of [this.inbox, join(this.shares, '..')])
      mkdirSync(folder, { recursive: true });
    writeWhole(this.shares, JSON.stringify(shares));
  }

  /** The indices of a task's jobs, without those that it finished before it was requeued. */
  shareOf(task: number): number[] {
    const shares = JSON.parse(readFileSync(this.shares, 'utf8')) as number[][];
    return shares[task].filter((index) => !existsSync(join(this.inbox, `${index}.json`)));
  }

  handIn({ index }: Job, result: Result): void {
    writeWhole(join(this.inbox, `${index}.json`), JSON.stringify(result));
  }

  /** The results that have come since the last call. */
  collect(): Result[] {
    const names = existsSync(this.inbox) ? readdirSync(this.inbox) : [];
    return names
      .filter((name) => /^\d+\.json$/.test(name) && !this.collected.has(name))
      .flatMap((name) => {
        const result = parseResult(readFileSync(join(this.inbox, name), 'utf8'));
        if (result) this.collected.add(name);
        return result ?? [];
      });
  }

  /** Only for when no task is left, and all results are in the log. */
  clear(): void {
    rmSync(this.inbox, { recursive: true, force: true });
    this.collected.clear();
  }
}
