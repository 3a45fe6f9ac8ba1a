import { runtimeError } from '../errors/errors.js';

const mebibytes = (bytes: number): string => `${Math.round(bytes / 2 ** 20)} MiB`;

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
      if (!grew || this.used <= this.limit) return;
      const problem = `${holder} would take this query past its memory budget of ${mebibytes(this.limit)}.`;
      throw runtimeError(
        'MEMORY_BUDGET_EXCEEDED',
        `${problem} ${advice}, raise flintframe.memoryBudget, or run on a cluster.`,
      );
    };
  }
}
