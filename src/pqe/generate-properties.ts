/**
 * Property generation (Goldberg): take one clause out of an unrolled circuit whose last latches are
 * free. Each clause of H is a fact about the last step that the circuit owes to the clause taken out.
 */
import { isNegated, type Lit, notIf, variableOf } from '../aig/literal.js';
import { latchLit } from '../aig/netlist.js';
import { Random } from '../aig/random.js';
import type { TransitionSystem } from '../system/transition-system.js';
import type { PqeContext } from './pqe.js';
import { createPqe } from './solvers.js';
import { StepFormula } from './step-formula.js';

export interface GenerationSettings {
  readonly steps: number;
  /** The latches whose clauses may be taken out. Each has two. */
  readonly latches: readonly number[];
  /** The most clauses to take out. The seed picks them. */
  readonly problems: number;
  readonly seed: number;
  /** The most clauses to take from one problem. */
  readonly clauses: number;
  readonly solver: string;
}

/** A problem is left once so many of the solver's steps have brought no clause. */
const EFFORT_FOR_A_CLAUSE: number = 50;

/** Distinct clauses over the system's latches, in their order, that hold in step `steps`. */
export function* generateProperties(
  system: TransitionSystem,
  settings: GenerationSettings,
  context: PqeContext,
): Generator<Lit[]> {
  const step = new StepFormula(system, settings.steps, context.checkpoint);
  const choices = settings.latches.flatMap((latch) => [2 * latch, 2 * latch + 1]);
  new Random(settings.seed).shuffle(choices);
  const seen = new Set<string>();
  const pqe = createPqe(settings.solver, step.formula, context);
  try {
    for (const choice of choices.slice(0, settings.problems)) {
      const target = choice >> 1;
      const stream = pqe.takeOut(step.problemFor(target, (choice & 1) === 1));
      for (let taken = 0; taken < settings.clauses; taken++) {
        const found = stream.advance(EFFORT_FOR_A_CLAUSE);
        if (typeof found === 'string') break;
        const clause = found
          .map((lit) =>
            notIf(latchLit(system, step.latchOf(variableOf(lit), target)), isNegated(lit)),
          )
          .sort((a, b) => a - b);
        if (seen.has(clause.join())) continue;
        seen.add(clause.join());
        yield clause;
      }
      stream.close();
    }
  } finally {
    pqe.dispose();
  }
}
