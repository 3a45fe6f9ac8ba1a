import { type FrameEdge, ordering, type Ordering, type WindowDefinition } from '../plan/expression.js';
import type { Parser } from './parser.js';

export function sortItem(parser: Parser): Ordering {
  const child = parser.expression();
  const descending = parser.acceptOne('ASC', 'DESC') === 'DESC';
  return ordering(
    child,
    descending,
    parser.accept('NULLS') ? parser.expectOne('FIRST', 'LAST') === 'FIRST' : !descending,
  );
}

function frameEdge(parser: Parser): FrameEdge {
  if (parser.accept('CURRENT', 'ROW')) return 'currentRow';
  if (parser.accept('UNBOUNDED', 'PRECEDING')) return 'unboundedPreceding';
  if (parser.accept('UNBOUNDED', 'FOLLOWING')) return 'unboundedFollowing';
  return { offset: parser.value(), preceding: parser.expectOne('PRECEDING', 'FOLLOWING') === 'PRECEDING' };
}

function frame(parser: Parser): WindowDefinition['frame'] {
  const keyword = parser.acceptOne('ROWS', 'RANGE');
  if (!keyword) return undefined;
  const unit = keyword === 'ROWS' ? 'rows' : 'range';
  if (!parser.accept('BETWEEN')) return { unit, start: frameEdge(parser), end: 'currentRow' };
  const start = frameEdge(parser);
  parser.expect('AND');
  return { unit, start, end: frameEdge(parser) };
}

/** What follows OVER: a definition, or the name of one. */
export function windowSpecification(parser: Parser): WindowDefinition | string {
  if (!parser.at('(')) return parser.name();
  return parser.inParentheses(() => {
    if (parser.atName() && parser.peek(1).key === ')') return parser.name();
    const isPartitioned = ['PARTITION', 'DISTRIBUTE', 'CLUSTER'].some((word) => parser.accept(word, 'BY'));
    const partitionBy = isPartitioned ? parser.list(parser.expression) : [];
    const orderBy =
      parser.accept('ORDER', 'BY') || parser.accept('SORT', 'BY') ? parser.list(() => sortItem(parser)) : [];
    return { partitionBy, orderBy, frame: frame(parser) };
  });
}

/** `WINDOW a AS (…), b AS a`, keyed by name in lower case. */
export function windowClause(parser: Parser): Map<string, WindowDefinition> | undefined {
  if (!parser.accept('WINDOW')) return undefined;
  const written = new Map<string, WindowDefinition | string>();
  parser.list(() => {
    const token = parser.peek();
    const name = parser.name().toLowerCase();
    if (written.has(name))
      throw parser.error(
        'INVALID_SQL_SYNTAX.REPETITIVE_WINDOW_DEFINITION',
        `The window ${name} is defined twice.`,
        token,
      );
    parser.expect('AS');
    written.set(name, windowSpecification(parser));
  });
  const windows = new Map<string, WindowDefinition>();
  for (const [name, window] of written) {
    const target = typeof window === 'string' ? written.get(window.toLowerCase()) : window;
    if (typeof target !== 'object') {
      const kind = target ? 'INVALID_WINDOW_REFERENCE' : 'UNRESOLVED_WINDOW_REFERENCE';
      throw parser.error(`INVALID_SQL_SYNTAX.${kind}`, `The window ${name} must name a window that is written out.`);
    }
    windows.set(name, target);
  }
  return windows;
}
