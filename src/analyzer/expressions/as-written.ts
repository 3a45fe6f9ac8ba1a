import { type CallSite, currentSite, siteOf } from '../../errors/entry-point.js';
import type { Bound } from '../../plan/bound.js';
import type { Expression } from '../../plan/expression.js';
import { type Written, writtenAt } from '../../plan/written.js';

/** The line that built the expression being bound, or the nearest one around it. */
let enclosingSite: CallSite | undefined;

/** Implicit casts and the parts of a rewrite get the mark too, since a join or a grouping runs them apart from the call. */
const marked = (bound: Bound, written: Written): Bound =>
  bound.kind === 'call' && !bound.written
    ? { ...bound, written, args: bound.args.map((arg) => marked(arg, written)) }
    : bound;

/**
 * Binds an expression, and notes on the result how and where the user wrote it. SQL text has no line of its own, so it
 * takes that of the call that it was given to.
 */
export function asWritten(expression: Expression, bind: () => Bound): Bound {
  const outer = enclosingSite;
  enclosingSite = siteOf(expression) ?? outer;
  try {
    const bound = bind();
    if (bound.kind !== 'call' || bound.written) return bound;
    return marked(bound, writtenAt(bound.label, enclosingSite ?? currentSite()));
  } finally {
    enclosingSite = outer;
  }
}
