import type { FixedArray } from '../../vector/vector.js';

let lastTopic = 0;

/** What a routine must ask JavaScript, such as the capital of a letter. It keeps each answer, of up to three words. */
export class Topic {
  readonly id = ++lastTopic;

  constructor(readonly answer: (question: number) => readonly number[]) {}
}

/**
 * A function of one row in `kernels/assembly/routines`. It gives null for a null argument, never raises an error, and
 * declines any row that is out of the ordinary.
 */
export interface Routine {
  readonly name: string;
  /** The places of the arguments that it reads, in its own order. All of them unless stated. */
  readonly reads?: readonly number[];
  /** What it is called with. It gets the address of an array, and the id of a topic. */
  readonly given?: readonly (number | boolean | FixedArray | Topic)[];
  /** Those that it finds inside the arrays. */
  readonly topics?: readonly Topic[];
  /** Whether it sees to the nulls of all arguments but the first. */
  readonly skipsNulls?: boolean;
}
