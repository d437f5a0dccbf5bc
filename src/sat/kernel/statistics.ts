/** Totals over all solvers of this instance. */
@unmanaged
export class Statistics {
  queries: i64 = 0;
  propagations: i64 = 0;
  conflicts: i64 = 0;
  decisions: i64 = 0;
}

export const statistics: Statistics = new Statistics();
