import { recurrenceDiameter } from '../../../engines/kind/recurrence-diameter.js';
import { reachabilityDiameter } from '../../../engines/proveprop/diameter.js';
import { InputError } from '../../io/input-error.js';
import { counted } from '../../io/text.js';
import { DEFAULT_PQE_SOLVER, PQE_SOLVER_NAMES } from '../../pqe/solvers.js';
import { Solvers } from '../../sat/solvers.js';
import { defineCommand } from '../command.js';
import { readDesign, VERILOG_OPTIONS } from '../design.js';
import { STOP_TEXT, untilStopped } from '../until-stopped.js';

export const command = defineCommand({
  summary: 'Find how many transitions a design needs to reach all of its states',
  positionals: {
    files: {
      description: 'An AIGER file (- for standard input), or Verilog files',
      repeated: true,
    },
  },
  options: {
    kind: {
      type: 'string',
      description: 'The longest of the shortest paths, or the longest that repeats no state',
      choices: ['reachability', 'recurrence'],
      default: 'reachability',
    },
    pqe: {
      type: 'string',
      description: `The PQE solver for the reachability diameter (default: ${DEFAULT_PQE_SOLVER})`,
      choices: PQE_SOLVER_NAMES,
    },
    ...VERILOG_OPTIONS,
  },
  examples: [
    ['diameter design.aig --timeout 60', 'The depth at which bmc has seen every state'],
    ['diameter design.aig --kind recurrence', 'The longest path that repeats no state'],
  ],

  async run(args, context) {
    const { kind } = args;
    const { checkpoint } = context;
    if (kind === 'recurrence' && args.pqe !== undefined) {
      throw new InputError('--pqe is for the reachability diameter');
    }
    const circuit = await readDesign(args.files, args, context, { needsAssertion: false });
    const solvers = new Solvers({ checkpoint });
    const statistics = {};
    let lowerBound = 0;
    let diameter: number | undefined;
    const onPath = (transitions: number): void => {
      lowerBound = transitions;
      context.log.info({ lowerBound }, 'deeper');
    };
    const stop = untilStopped(() => {
      const options = { pqe: args.pqe ?? DEFAULT_PQE_SOLVER };
      diameter =
        kind === 'recurrence'
          ? recurrenceDiameter(circuit, { solvers, checkpoint, onPath })
          : reachabilityDiameter(circuit, { solvers, checkpoint, statistics, options }, onPath);
    });

    const latches = circuit.latchCount;
    const length = counted(diameter ?? lowerBound, 'transition');
    const finding = `${length}, over the circuit's ${counted(latches, 'latch', 'latches')}`;
    if (stop) {
      const text = `${kind} diameter: at least ${finding} (${STOP_TEXT[stop]})`;
      return { status: 'undecided', json: { kind, lowerBound, latches, statistics }, text };
    }
    const json = { kind, diameter, lowerBound: diameter, latches, statistics };
    return { status: 'yes', json, text: `${kind} diameter: ${finding}` };
  },
});
