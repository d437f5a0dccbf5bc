// Plays the members' recordings through the real schedule, on one job. What members share is left out.
import type { PortfolioEntry } from '../../../engines/portfolio.js';
import type { Task } from '../../../src/check/pool/task.js';
import { Schedule } from '../../../src/check/schedule.js';
import { nameOf, type Recording, type Solo } from './recording.js';

/** For a member's thread to start and to warm up. */
const THREAD_SECONDS: number = 0.08;

/** As much of a task as the schedule reads. */
class RecordedTask {
  readonly name: string;
  state: Task['state'] = 'waiting';
  seconds: number = 0;
  /** When it ends, and never if the recording was stopped. */
  readonly length: number;

  constructor(
    readonly options: Partial<Task['options']> & { member: PortfolioEntry },
    readonly solo: Solo,
    isSimplification: boolean,
  ) {
    this.name = isSimplification ? 'simplify' : 'safety';
    this.length = solo.end === 'stopped' ? Infinity : THREAD_SECONDS + solo.seconds;
  }

  get progress(): Task['progress'] {
    return { bound: this.seen?.bound ?? -1, stage: '' };
  }

  /** Beyond the recording, work goes on at the same pace. */
  get statistics(): Task['statistics'] {
    const { obligations, lemmas, images, ...rest } = this.seen?.statistics ?? {};
    const pace = Math.max(1, (this.seconds - THREAD_SECONDS) / this.solo.seconds);
    const work = Object.entries({ obligations, lemmas, images });
    return { ...rest, ...Object.fromEntries(work.map(([name, n = 0]) => [name, pace * n])) };
  }

  private get seen(): Solo['observations'][number] | undefined {
    return this.solo.observations.findLast((each) => each.seconds + THREAD_SECONDS <= this.seconds);
  }
}

/** When the first of the members answers, counted from the end of the first simplification. */
export function secondsToAnswer(
  { levels, solos }: Recording,
  members: readonly PortfolioEntry[],
  limit: number,
): number {
  let now = 0;
  const schedule = new Schedule(1, () => 1000 * now);
  const gates = (): number => levels.quick.gates;
  const engineTasks = (level: string): RecordedTask[] =>
    members
      .filter((member) => member.simplify === level && solos[nameOf(member)])
      .map((member) => new RecordedTask({ member, gates }, solos[nameOf(member)], false));
  let tasks = engineTasks('quick');
  const member = members.find(({ simplify }) => simplify === 'full');
  if (member) {
    const solo: Solo = { end: 'gave-up', seconds: levels.full.seconds, observations: [] };
    tasks.push(new RecordedTask({ member, gates }, solo, true));
  }
  while (now < limit && tasks.length > 0) {
    const [task] = schedule.rank(tasks as unknown as Task[], 0) as unknown as RecordedTask[];
    const turn = Math.min(schedule.turnMilliseconds() / 1000, task.length - task.seconds);
    task.state = 'paused';
    task.seconds += turn;
    now += turn;
    if (task.seconds < task.length - 1e-9) continue;
    if (task.solo.end === 'solved') return now < limit ? now : Infinity;
    tasks = tasks.filter((each) => each !== task);
    if (task.name === 'simplify') tasks.push(...engineTasks('full'));
  }
  return Infinity;
}

/** What the fastest member takes alone, on the same clock. */
export function secondsOfBest(
  { levels, solos }: Recording,
  members: readonly PortfolioEntry[],
): number {
  const times = members.map((member) => {
    const solo = solos[nameOf(member)];
    const simplifying = member.simplify === 'full' ? levels.full.seconds : 0;
    return solo?.end === 'solved' ? simplifying + THREAD_SECONDS + solo.seconds : Infinity;
  });
  return Math.min(...times);
}
