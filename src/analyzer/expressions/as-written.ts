import { type CallSite, currentSite, siteOf } from '../../errors/entry-point.js';
import type { Bound } from '../../plan/bound.js';
import type { Expression } from '../../plan/expression.js';
import { writtenAt } from '../../plan/written.js';

/** The line that built the expression being bound, or the nearest one around it. */
let enclosingSite: CallSite | undefined;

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
    return { ...bound, written: writtenAt(bound.label, enclosingSite ?? currentSite()) };
  } finally {
    enclosingSite = outer;
  }
}
