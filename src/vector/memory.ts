import { runtimeError, type SparkError } from '../errors/errors.js';

const mebibytes = (bytes: number): string => `${Math.round(bytes / 2 ** 20)} MiB`;

/** Who holds rows in memory, and what a user can do about it. */
export interface Holder {
  readonly name: string;
  readonly advice: string;
}

export function pastBudget({ name, advice }: Holder, limit: number): SparkError {
  const problem = `${name} would take this query past its memory budget of ${mebibytes(limit)}.`;
  return runtimeError(
    'MEMORY_BUDGET_EXCEEDED',
    `${problem} ${advice}, raise flintframe.memoryBudget, or run on a cluster.`,
  );
}

/** Counts what a query holds whole, so that too much is an error and not a crash. */
export class MemoryBudget {
  private used = 0;

  constructor(private readonly limit: number) {}

  /** A counter for one holder. Call it with the holder's whole size as that changes, and with zero at the end. */
  account(holder: string, advice: string): (bytes: number) => void {
    let held = 0;
    return (bytes) => {
      this.used += bytes - held;
      const grew = bytes > held;
      held = bytes;
      if (grew && this.used > this.limit) throw pastBudget({ name: holder, advice }, this.limit);
    };
  }
}
