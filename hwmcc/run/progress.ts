import { SingleBar } from 'cli-progress';
import { printable } from '../../src/io/text.js';

function spokenDuration(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** A bar on standard error, if that is a terminal. */
export class ProgressBar {
  private readonly bar: SingleBar;
  private readonly began: number = performance.now();
  private lastStep: number = this.began;
  private steps: number = 0;
  private state: string = '';

  constructor(
    private readonly total: number,
    private readonly doneBefore: number,
  ) {
    const format = (): string => this.line();
    this.bar = new SingleBar({ format, fps: 2, clearOnComplete: true, linewrap: true });
    this.bar.start(total, doneBefore);
  }

  advance(): void {
    [this.steps, this.lastStep] = [this.steps + 1, performance.now()];
    this.bar.increment();
  }

  describe(state: string): void {
    this.state = state;
  }

  stop(): void {
    this.bar.stop();
  }

  /** The library's own estimate looks at the last few steps only, and runs differ too much for that. */
  private line(): string {
    const done = this.doneBefore + this.steps;
    const pace = (this.lastStep - this.began) / this.steps;
    const left = Math.max(pace * (this.total - done) - (performance.now() - this.lastStep), pace);
    const estimate = this.steps > 0 ? `about ${spokenDuration(left / 1000)} left` : '';
    const bar = '█'.repeat(Math.floor((24 * done) / this.total)).padEnd(24, '░');
    return [`${bar} ${done}/${this.total} runs`, estimate, printable(this.state)]
      .filter(Boolean)
      .join(' · ');
  }
}
