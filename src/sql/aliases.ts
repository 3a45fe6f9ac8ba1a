import { aliased, type Expression } from '../plan/expression.js';
import { keywords, type Parser } from './parser.js';

/** Any other keyword may serve as a name, as in Spark. */
const NEVER_ALIASES = keywords(`
  FROM WHERE HAVING UNION EXCEPT INTERSECT MINUS JOIN INNER CROSS LEFT RIGHT FULL SEMI ANTI NATURAL ON USING LATERAL
  FOR SELECT TABLESAMPLE`);
const STARTS_CLAUSE = keywords('GROUP ORDER SORT CLUSTER DISTRIBUTE LIMIT OFFSET WINDOW QUALIFY PIVOT UNPIVOT');
const ENDS_ITEM = keywords(', ) ; FROM WHERE');

/** Takes AS, or else says whether the next word is a name rather than the start of a clause. */
export function beginsAlias(parser: Parser): boolean {
  if (parser.accept('AS')) return true;
  const { key } = parser.peek();
  const after = parser.peek(1);
  if (STARTS_CLAUSE.has(key)) return after.kind === 'end' || ENDS_ITEM.has(after.key);
  return parser.atName() && !NEVER_ALIASES.has(key);
}

/** Even JOIN or UNION names an expression where nothing else could follow it. */
function atKeywordAlias(parser: Parser): boolean {
  const after = parser.peek(1);
  return parser.atName() && !parser.at('FROM') && (after.kind === 'end' || [',', ')', ';'].includes(after.key));
}

/** `expression [AS] name`, or `generator AS (a, b)`. */
export function namedExpression(parser: Parser): Expression {
  const expression = parser.expression();
  if (!beginsAlias(parser) && !atKeywordAlias(parser) && !parser.at('(')) return expression;
  const names = parser.at('(') ? parser.tuple(parser.name) : [parser.name()];
  parser.refuseHyphen();
  return aliased(expression, ...names);
}
