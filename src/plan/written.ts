import { clipped } from '../errors/clipped.js';
import { type CallSite, placeOf } from '../errors/entry-point.js';
import { amend, SparkError } from '../errors/errors.js';

/** An expression as the user wrote it, for an error that its rows cause. */
export interface Written {
  readonly label: string;
  /** The file and line that built it. */
  readonly place: string | undefined;
}

const LONGEST_LABEL = 300;

let showsPlaces = true;

/** For the command, where the line that builds an expression is its own and not the user's. */
export function hidePlaces(): void {
  showsPlaces = false;
}

/** Wording a place is slow, so it waits for an error, or for the copy that goes to another thread. */
const PLACE: PropertyDescriptor & ThisType<{ site?: CallSite }> = {
  enumerable: true,
  get() {
    return showsPlaces && this.site ? placeOf(this.site) : undefined;
  },
};

export const writtenAt = (label: string, site: CallSite | undefined): Written =>
  Object.defineProperty({ label, site }, 'place', PLACE) as object as Written;

/** The innermost expression is the one to name. */
const named = new WeakSet<SparkError>();

/** Has an error say which expression failed. */
export function inExpression({ written }: { readonly written?: Written }, error: unknown): unknown {
  if (!written || !(error instanceof SparkError) || named.has(error)) return error;
  named.add(error);
  const { label, place } = written;
  return amend(error, `\nIn the expression ${clipped(label, LONGEST_LABEL)}${place ? `, built at ${place}` : ''}`);
}

/** Runs some of a call's work, and has any error name the call. */
export function naming<T>(call: { readonly written?: Written }, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw inExpression(call, error);
  }
}
