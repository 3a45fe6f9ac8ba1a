import { Scratch } from './scratch.js';
import type { FixedArray } from './vector.js';

/**
 * A loop with a twin of that `name` in `kernels/assembly/vectors`, which takes addresses in place of arrays. Inside a
 * pipeline the twin runs, which saves every thread of a cold process from compiling the loop. The first `written`
 * arguments are the arrays that it writes.
 */
export function withTwin<Args extends (FixedArray | number)[], Result>(
  name: string,
  written: number,
  loop: (...args: Args) => Result,
): (...args: Args) => Result {
  return (...args) => {
    const scratch = Scratch.current;
    const addresses = scratch?.addressesOf(args);
    return scratch && addresses ? (scratch.run(name, args, addresses, written) as Result) : loop(...args);
  };
}
