import type { Execution } from './execution.js';

/** How to make a part of a pipeline. It is plain data, from which each thread makes its own. */
export interface Recipe<Made> {
  readonly name: string;
  readonly data: unknown;
  /** Never set: it carries the type. */
  readonly made?: Made;
}

const MAKERS = new Map<string, (data: never, execution: Execution) => unknown>();

/** Call it as a module loads, so that every thread knows the name. */
export function defineRecipe<Data, Made>(
  name: string,
  maker: (data: Data, execution: Execution) => Made,
): (data: Data) => Recipe<Made> {
  MAKERS.set(name, maker);
  return (data) => ({ name, data });
}

export const make = <Made>({ name, data }: Recipe<Made>, execution: Execution): Made =>
  MAKERS.get(name)?.(data as never, execution) as Made;
