import { notImplemented } from '../errors/errors.js';
import { aliased, ALL_COLUMNS, type Expression } from '../plan/expression.js';
import type { Plan } from '../plan/plan.js';
import { namedExpression } from './aliases.js';
import { join, reshape, withSample } from './from.js';
import type { Parser } from './parser.js';

/** The next operator sees this one's output, and nothing that it was made from. */
export const outputOnly = (input: Plan): Plan => ({ kind: 'alias', input });

function groupKey(parser: Parser): Expression {
  if (parser.peek().kind === 'number' || parser.at('ROLLUP', '(') || parser.at('CUBE', '('))
    throw notImplemented('places, ROLLUP or CUBE in the GROUP BY of |> AGGREGATE');
  return namedExpression(parser);
}

function aggregate(parser: Parser, input: Plan): Plan {
  const aggregates = parser.at('GROUP', 'BY') ? [] : parser.list(() => namedExpression(parser));
  const keys = parser.accept('GROUP', 'BY') ? parser.list(() => groupKey(parser)) : [];
  return outputOnly({ kind: 'aggregate', input, keys, aggregates });
}

/** Each assignment sees the ones before it. */
function set(parser: Parser, table: Plan): Plan {
  let input = table;
  do {
    const name = parser.name();
    parser.expect('=');
    input = { kind: 'withColumns', input, columns: [aliased(parser.expression(), name)], replacesOnly: true };
  } while (parser.accept(','));
  return input;
}

/** What follows `|>`, unless it is a SELECT, a set operation, a sort or a limit. */
export function pipeOperator(parser: Parser, input: Plan): Plan | undefined {
  switch (parser.acceptOne('WHERE', 'EXTEND', 'SET', 'DROP', 'AS', 'AGGREGATE')) {
    case 'WHERE':
      return { kind: 'where', input, condition: parser.expression() };
    case 'EXTEND':
      return { kind: 'select', input, items: [ALL_COLUMNS, ...parser.list(() => namedExpression(parser))] };
    case 'SET':
      return set(parser, input);
    case 'DROP':
      return { kind: 'select', input, items: [{ ...ALL_COLUMNS, except: parser.list(parser.dottedName) }] };
    case 'AS':
      return { kind: 'alias', input, name: parser.name() };
    case 'AGGREGATE':
      return aggregate(parser, input);
    case undefined:
      return parser.at('TABLESAMPLE') ? withSample(parser, input) : (join(parser, input) ?? reshape(parser, input));
  }
}
