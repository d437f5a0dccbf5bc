import { BINARY, Clause, WatchList } from './clause';
import { Slice } from './memory';
import { logRefutation, logUnits } from './proof';
import { FALSE, NO_CLAUSE, OUTSIDE, Solver, TRUE } from './solver';
import { statistics } from './statistics';

/** Unit propagation with two watched literals. Returns a falsified clause, or NO_CLAUSE. */
export function propagate(s: Solver): i32 {
  const values: Slice<u8> = s.values;
  const arena: usize = changetype<usize>(s.arena.items);
  // What is assigned at level 0 stays, so there no clause may be passed over.
  const satisfying: u8 = s.level == 0 ? TRUE : TRUE | OUTSIDE;
  const first: i32 = s.propagated;
  let next: i32 = first;
  let conflict: i32 = NO_CLAUSE;

  while (conflict == NO_CLAUSE && next < s.assigned) {
    const falsified: i32 = s.trail[next++] ^ 1;
    const list: WatchList = s.watchesOf(falsified);
    let end: usize = list.end;
    for (let watch: usize = list.start; watch < end; watch += 8) {
      const blocker: i32 = load<i32>(watch);
      const blockerValue: u8 = values[blocker];
      if (blockerValue & satisfying) continue;

      const reference: i32 = load<i32>(watch, 4);
      if (reference & BINARY) {
        if (blockerValue == FALSE) {
          conflict = reference ^ BINARY;
          break;
        }
        s.assign(blocker, reference ^ BINARY);
        continue;
      }

      const clause: Clause = changetype<Clause>(arena + <usize>reference);
      const other: i32 = clause[0] ^ clause[1] ^ falsified;
      const otherValue: u8 = values[other];
      if (otherValue & satisfying) {
        store<i32>(watch, other);
        continue;
      }

      const size: i32 = clause.size;
      let position: i32 = 2;
      while (position < size && values[clause[position]] == FALSE) position++;
      if (position < size) {
        const replacement: i32 = clause[position];
        clause[0] = other;
        clause[1] = replacement;
        clause[position] = falsified;
        s.watchesOf(replacement).push(other, reference);
        // The last watch fills the gap and is looked at next.
        end -= 8;
        store<i64>(watch, load<i64>(end));
        watch -= 8;
      } else if (otherValue == FALSE) {
        conflict = reference;
        break;
      } else {
        s.assign(other, reference);
      }
    }
    list.end = end;
  }
  s.propagated = next;
  statistics.propagations += next - first;
  return conflict;
}

/** Propagates at level 0, where a conflict is final. */
export function propagateUnits(s: Solver): void {
  assert(s.level == 0);
  const first: i32 = s.assigned;
  const conflict: i32 = propagate(s);
  if (LOGS_PROOFS) logUnits(s, first);
  if (conflict == NO_CLAUSE) return;
  s.inconsistent = true;
  if (LOGS_PROOFS) logRefutation(s, conflict);
}
