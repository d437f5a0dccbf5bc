// Random simulation that is steered to rare states, an idea from ABC's `sim3`: latches are taken
// eight at a time, each group's patterns are counted, and the next round starts from the states with
// the rarest. Beyond that, each lane has genes that hold some inputs steady, which its successors
// inherit; a backward pass bends inputs to the constraints; and short BMC runs can start from the
// rare states. It finds bugs, not necessarily the shortest, and proves nothing.
import { withCommas } from '../../src/io/text.js';
import type { Engine } from '../engine.js';
import { withGuidance } from './guidance.js';
import { Lookahead } from './lookahead.js';
import { LANES } from './machine.js';
import { Swarm } from './swarm.js';

/** No trace may need more, at one byte an input and this much a step for its copies' objects. */
const TRACE_BYTES = { all: 2 ** 30, step: 1000 };
/** With a depth limit the search must end, and by default it does after so many rounds. */
const ROUNDS_WITHIN_DEPTH = 2000;
/** What the choice of restarts costs a round, in simulated gates. */
const ROUND_WORK = 20_000;
/** Plain simulation finds most of what it ever will in its first moments. */
const HEAD_START = 10_000_000;
const REPORT_WORK = 10_000_000;

export const sim: Engine = {
  description: 'Random simulation of 512 paths at once, which restarts from rare states',
  options: {
    lookahead: {
      description: 'Spend half the work on BMC runs of this many steps from rare states',
      default: '0',
    },
    rounds: {
      description: 'Stop after this many rounds (0: no limit, or 2000 with --depth)',
      default: '0',
    },
  },

  run(original, context) {
    const system = withGuidance(original);
    const { maxDepth, statistics } = context;
    const steps = Number(context.options.lookahead);
    const rounds =
      Number(context.options.rounds) || (maxDepth < Infinity ? ROUNDS_WITHIN_DEPTH : Infinity);
    const longest = Math.floor(TRACE_BYTES.all / (system.inputCount + TRACE_BYTES.step));
    const horizon = Math.min(maxDepth, longest);
    const swarm = new Swarm(system, horizon, context.seed, context.checkpoint);
    const lookahead = new Lookahead(system, swarm, steps, horizon, context);

    for (let nextReport = 0; swarm.round < rounds;) {
      let leg = swarm.runRound();
      const gates = swarm.ticks * swarm.machine.gateCount;
      const work = gates + ROUND_WORK * swarm.round;
      if (!leg && steps > 0 && lookahead.work + HEAD_START < work) leg = lookahead.run();
      statistics.rounds = swarm.round;
      statistics.steps = LANES * swarm.ticks;
      statistics.gateEvaluations = LANES * gates;
      statistics.bmcRuns = lookahead.runs;
      statistics.statesFromBmc = lookahead.adopted;
      if (leg) return { verdict: 'unsafe', trace: swarm.traceOf(leg) };
      if (work < nextReport) continue;
      nextReport = work + REPORT_WORK;
      context.report({ stage: `round ${withCommas(swarm.round)}, depth ${swarm.kept[0].depth}` });
    }
    return { verdict: 'unknown' };
  },
};
