import type { EngineProgress } from '../check/types.js';
import { columns } from './terminal.js';

/** A line for each engine, redrawn in place on a terminal. */
export class ProgressLines {
  private height: number = 0;

  constructor(private readonly terminal: NodeJS.WriteStream) {
    // If the terminal hangs up, the run still has evidence to write.
    terminal.on('error', () => {});
  }

  draw(engines: readonly EngineProgress[]): void {
    const rows = engines.map(({ engine, properties, stage, seconds }) => [
      properties.length > 1 ? `${properties.length} properties` : properties.join(),
      engine,
      stage,
      `${seconds.toFixed(1)} s`,
    ]);
    const { columns: width, rows: height } = this.terminal;
    // A line that wraps or scrolls away could not be erased.
    const lines = (rows.length > 0 ? columns(rows).split('\n') : [])
      .slice(0, (height || 24) - 1)
      .map((line) => `${line.slice(0, (width || 80) - 1)}\n`);
    this.terminal.write(`${this.eraser()}${lines.join('')}`);
    this.height = lines.length;
  }

  erase(): void {
    if (this.height > 0) this.terminal.write(this.eraser());
    this.height = 0;
  }

  private eraser(): string {
    return this.height > 0 ? `\r\x1b[${this.height}A\x1b[J` : '';
  }
}
