/** Problems like those of "Verification of Partial Quantifier Elimination". */
import { type Lit, literalOf, TRUE } from '../../src/aig/literal.js';
import { Random } from '../../src/aig/random.js';
import { PqeFormula } from '../../src/pqe/formula.js';
import type { PqeProblem } from '../../src/pqe/pqe.js';
import { StepFormula } from '../../src/pqe/step-formula.js';
import type { TransitionSystem } from '../../src/system/transition-system.js';

/** Twice as many clauses as variables, a fifth of them binary, and half the variables free. */
export function randomProblem(size: number, random: Random): [PqeFormula, PqeProblem] {
  const variables = Array.from({ length: size }, (_, i) => i + 1);
  const free = variables.slice(0, size >> 1);
  const clauses = Array.from({ length: 2 * size }, (_, i): Lit[] => {
    random.shuffle(variables);
    return variables.slice(0, i % 5 === 0 ? 2 : 3).map((v) => literalOf(v) + random.below(2));
  });
  random.shuffle(clauses);
  const target = clauses.findIndex((clause) => clause.some((lit) => lit >> 1 > free.length));
  const take = clauses.splice(target, 1);
  const formula = new PqeFormula();
  for (const clause of clauses) formula.addClause(clause);
  return [formula, { take, free }];
}

/** The HWMCC'13 circuits of Tables 1 and 2, and the sizes of the paper's formulas. */
export const PAPERS_CLAUSES: Readonly<Record<string, number>> = {
  mentorbm1: 64_365,
  '6s207': 73_457,
  bob12m08m: 84_009,
  bob12m03m: 94_523,
  '6s249': 226_666,
  '6s428': 231_506,
  '6s311': 259_086,
  '6s209': 25_086,
  '6s413': 29_321,
  '6s276': 35_810,
  '6s176': 39_704,
  '6s110': 83_396,
  '6s275': 109_328,
};
const MOST_STEPS: number = 20;

interface Unrolling {
  readonly steps: number;
  readonly clauses: number;
  readonly step: StepFormula;
}

/** The unrolling whose size is nearest to `wanted`, by ratio. Some circuits never get there. */
export function unrollTo(system: TransitionSystem, wanted: number): Unrolling {
  let shorter: Unrolling | undefined;
  for (let steps = 1; ; steps++) {
    const step = new StepFormula(system, steps);
    const clauses = step.formula.remainingClauses(step.problemFor(0, true)).length + 1;
    const longer = { steps, clauses, step };
    if (clauses >= wanted || clauses === shorter?.clauses || steps === MOST_STEPS) {
      return shorter && wanted / shorter.clauses < clauses / wanted ? shorter : longer;
    }
    shorter = longer;
  }
}

/** A seeded sample of the clauses that have both a free and a quantified variable. */
export function sampleProblems(step: StepFormula, count: number): PqeProblem[] {
  const choices = step.values.flatMap((value, i) => (value > TRUE ? [2 * i, 2 * i + 1] : []));
  new Random(1).shuffle(choices);
  return choices.slice(0, count).map((choice) => step.problemFor(choice >> 1, (choice & 1) === 1));
}
