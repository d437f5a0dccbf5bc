import { release, Slice, Vector } from './memory';

/**
 * The clauses that define gate variables from their fan-ins, shared by many solvers. A record is:
 * the number of fan-ins, the fan-ins, the number of clauses, and each clause as its length and its
 * literals, the gate's first. Variables with no definition share the empty record at 0.
 */
@unmanaged
export class Definitions {
  records: Vector = new Vector();
  recordOf: Slice<i32> = changetype<Slice<i32>>(0);
  capacity: i32 = 0;

  constructor() {
    this.records.push(0);
    this.records.push(0);
  }

  reserve(variableCount: i32): void {
    if (variableCount <= this.capacity) return;
    const capacity: i32 = max(variableCount, 2 * this.capacity);
    this.recordOf = Slice.grow<i32>(this.recordOf, this.capacity, capacity);
    this.capacity = capacity;
  }

  /** `clauses` holds lengths and literals as in a record. */
  define(gate: i32, clauses: Slice<i32>, length: i32): void {
    this.reserve(gate + 1);
    const records: Vector = this.records;
    const record: i32 = records.length;
    this.recordOf[gate] = record;
    records.push(0);
    let clauseCount: i32 = 0;
    for (let at: i32 = 0; at < length; at += clauses[at] + 1) {
      clauseCount++;
      for (let i: i32 = 2; i <= clauses[at]; i++) this.addFanin(record, clauses[at + i] >> 1);
    }
    records.push(clauseCount);
    records.append(clauses, 0, length);
  }

  dispose(): void {
    this.records.dispose();
    release(this.recordOf);
    release(this);
  }

  private addFanin(record: i32, fanin: i32): void {
    const records: Vector = this.records;
    for (let i: i32 = record + 1; i < records.length; i++) if (records[i] == fanin) return;
    records.push(fanin);
    records[record] = records[record] + 1;
  }
}
