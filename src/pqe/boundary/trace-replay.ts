/** Turns the entries of a trace into single resolutions, and so checks them. */
import { type Lit, type Lits, NONE, not, variableOf } from '../../aig/literal.js';
import type { Checkpoint } from '../../sat/solver.js';
import { faultInRefutation } from './check.js';
import { sortedClause } from './clauses.js';
import { type ClauseId, Derivation, type Refutation } from './derivation.js';
import type { TraceEntry } from './trace-format.js';

class InvalidProof extends Error {}

/** A clause of the trace. The derived one may have fewer literals than the stated one. */
interface Replayed {
  readonly id: ClauseId;
  readonly stated: Lits;
}

class Replay {
  private readonly derivation: Derivation;
  private readonly entries: Map<number, TraceEntry> = new Map();
  private readonly replayed: Map<number, Replayed> = new Map();
  private readonly inputsByLiterals: Map<string, ClauseId> = new Map();
  private empty: ClauseId | undefined;

  constructor(
    formula: readonly Lits[],
    private readonly checkpoint?: Checkpoint,
  ) {
    this.derivation = new Derivation(formula);
    formula.forEach((clause, id) => this.inputsByLiterals.set(sortedClause(clause).join(), id));
  }

  run(entries: readonly TraceEntry[]): Refutation {
    for (const entry of entries) {
      if (this.entries.has(entry.number)) {
        throw new InvalidProof(`clause ${entry.number} is defined twice`);
      }
      this.entries.set(entry.number, entry);
    }
    for (const entry of entries) this.replayAfterAntecedents(entry);
    if (this.empty === undefined) throw new InvalidProof('it does not derive the empty clause');
    return this.derivation.refutation(this.empty);
  }

  private replayAfterAntecedents(root: TraceEntry): void {
    const pending = [root];
    const entered = new Set<TraceEntry>();
    for (let entry = pending.at(-1); entry; entry = pending.at(-1)) {
      if (this.replayed.has(entry.number)) pending.pop();
      else if (entered.has(entry)) this.replay(entry);
      else {
        entered.add(entry);
        for (const number of entry.antecedents) {
          const antecedent = this.entries.get(number);
          if (!antecedent || this.replayed.has(number)) continue;
          if (entered.has(antecedent)) throw new InvalidProof(`clause ${number} rests on itself`);
          pending.push(antecedent);
        }
      }
    }
  }

  private replay({ number, lits, antecedents }: TraceEntry): void {
    this.checkpoint?.();
    const chain = antecedents.map((antecedent) => this.clauseNumbered(antecedent));
    const stated = lits ?? unresolvedLiterals(chain);
    const isInput = chain.length === 0;
    const id = isInput
      ? this.inputsByLiterals.get(sortedClause(stated).join())
      : this.resolveChain(stated, chain);
    if (id === undefined) {
      const cause = isInput ? 'is not in the formula' : 'does not follow from its antecedents';
      throw new InvalidProof(`clause ${number} ${cause}`);
    }
    this.replayed.set(number, { id, stated });
    if (this.derivation.literals(id).length === 0) this.empty ??= id;
  }

  private clauseNumbered(number: number): Replayed {
    const replayed = this.replayed.get(number);
    if (replayed) return replayed;
    if (number > this.derivation.inputCount) throw new InvalidProof(`there is no clause ${number}`);
    return { id: number - 1, stated: this.derivation.literals(number - 1) };
  }

  /** Antecedents come in any order. Unit propagation finds one, and resolution retraces it. */
  private resolveChain(goal: Lits, chain: readonly Replayed[]): ClauseId | undefined {
    const { derivation } = this;
    const falsified = new Set(goal);
    const implied: { lit: Lit; reason: ClauseId }[] = [];
    let waiting = chain.map(({ id }) => id);
    for (let before = Infinity; waiting.length < before;) {
      before = waiting.length;
      const skipped: ClauseId[] = [];
      for (let id of waiting) {
        const open = derivation.literals(id).filter((lit) => !falsified.has(lit));
        if (open.length === 0) {
          for (const { lit, reason } of implied.reverse()) {
            if (!derivation.literals(id).includes(not(lit))) continue;
            id = derivation.resolve(id, reason, variableOf(lit));
          }
          return id;
        }
        const unit = open.length === 1 ? open[0] : NONE;
        if (unit === NONE) skipped.push(id);
        else if (!falsified.has(not(unit))) {
          falsified.add(not(unit));
          implied.push({ lit: unit, reason: id });
        }
      }
      // Solvers list a chain forwards or backwards: either way, two passes are enough.
      waiting = skipped.reverse();
    }
    return undefined;
  }
}

function unresolvedLiterals(chain: readonly Replayed[]): Lit[] {
  const lits = new Set(chain.flatMap(({ stated }) => Array.from(stated)));
  return [...lits].filter((lit) => !lits.has(not(lit)));
}

/** The proof that the entries describe, or why they do not refute the formula. */
export function replayTrace(
  formula: readonly Lits[],
  entries: readonly TraceEntry[],
  checkpoint?: Checkpoint,
): { readonly refutation: Refutation } | { readonly fault: string } {
  try {
    const refutation = new Replay(formula, checkpoint).run(entries);
    const fault = faultInRefutation(formula, refutation, checkpoint);
    return fault ? { fault } : { refutation };
  } catch (error) {
    if (error instanceof InvalidProof) return { fault: error.message };
    throw error;
  }
}
