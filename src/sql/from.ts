import { notImplemented } from '../errors/errors.js';
import { pathOf } from '../plan/column-name.js';
import type { Expression } from '../plan/expression.js';
import type { JoinType, Plan, UnpivotGroup } from '../plan/plan.js';
import { beginsAlias, namedExpression } from './aliases.js';
import { identifierClause, plainCall } from './calls.js';
import { keywords, type Parser } from './parser.js';

/** These cannot name a table, even after AS. */
const JOIN_WORDS = keywords(
  'ANTI CROSS EXCEPT FULL INNER INTERSECT JOIN LATERAL LEFT MINUS NATURAL ON RIGHT SEMI UNION USING',
);

export function tableName(parser: Parser): string[] {
  const text = identifierClause(parser);
  const name = text === undefined ? parser.dottedName() : pathOf(text);
  parser.refuseHyphen();
  return name;
}

const atFile = (parser: Parser): boolean => parser.files !== undefined && parser.peek().kind === 'string';

/** The name of a table that is only read, which a file may stand for. */
export function sourceName(parser: Parser): string[] {
  if (!atFile(parser)) return tableName(parser);
  const { text: path, start, end } = parser.next();
  parser.files?.set(start, { path, start, end });
  return [path];
}

function withAlias(parser: Parser, input: Plan): Plan {
  if (!beginsAlias(parser)) return input;
  if (JOIN_WORDS.has(parser.peek().key)) throw parser.unexpected('a name for the table');
  return { kind: 'alias', input, name: parser.name(), columns: parser.at('(') ? parser.tuple(parser.name) : undefined };
}

/** The rows after VALUES, with their alias. A struct is a row. */
export function inlineTable(parser: Parser): Plan {
  const cells = (row: Expression): readonly Expression[] =>
    row.kind === 'call' && row.name === 'struct' ? row.args : [row];
  const rows = [cells(parser.expression())];
  while (parser.accept(',')) rows.push(cells(parser.expression()));
  return withAlias(parser, { kind: 'values', rows });
}

export function withSample(parser: Parser, input: Plan): Plan {
  if (!parser.accept('TABLESAMPLE', '(')) return input;
  let fraction: number;
  if (parser.accept('BUCKET')) {
    const buckets = parser.integer();
    parser.expect('OUT', 'OF');
    fraction = buckets / parser.integer();
  } else if (parser.peek(parser.at('-') ? 2 : 1).key === 'PERCENT') {
    const sign = parser.accept('-') ? -1 : 1;
    fraction = (sign * Number(parser.next().text)) / 100;
    parser.next();
  } else {
    const count = parser.expression();
    parser.expect('ROWS', ')');
    return { kind: 'limit', input, count };
  }
  if (!(fraction >= 0 && fraction <= 1))
    throw parser.error('INVALID_TABLESAMPLE_FRACTION', 'A sample takes from 0 to 100 percent of the rows.');
  parser.expect(')');
  const seed = parser.accept('REPEATABLE')
    ? parser.inParentheses(() => parser.integer())
    : Math.floor(Math.random() * 2 ** 31);
  return { kind: 'sample', input, lower: 0, upper: fraction, withReplacement: false, seed };
}

function fileTable(parser: Parser): Plan {
  const { text: path, start, end } = parser.peek();
  const sampled = withSample(parser, { kind: 'table', name: sourceName(parser) });
  const named = withAlias(parser, sampled);
  if (named === sampled) parser.files?.set(start, { path, start, end, aliasAt: parser.peek(-1).end });
  return named;
}

function tablePrimary(parser: Parser): Plan {
  if (parser.at('VALUES') && parser.peek(1).kind !== 'end' && parser.accept('VALUES')) return inlineTable(parser);
  if (parser.at('(')) {
    const isQuery = parser.atQuery(1);
    const inner = parser.inParentheses(() => (isQuery ? parser.query() : parser.nested(() => joinedTable(parser))));
    const sampled = withSample(parser, inner);
    const named = withAlias(parser, sampled);
    return named === sampled && isQuery ? { kind: 'alias', input: sampled } : named;
  }
  if (atFile(parser)) return fileTable(parser);
  const name = tableName(parser);
  if (parser.at('(')) return withAlias(parser, { kind: 'tableFunction', call: plainCall(parser, name.join('.')) });
  return withAlias(parser, withSample(parser, { kind: 'table', name }));
}

function acceptLateral(parser: Parser): boolean {
  if (!parser.accept('LATERAL')) return false;
  let ahead = 0;
  while (parser.atName(ahead) && parser.peek(ahead + 1).key === '.') ahead += 2;
  if (parser.at('(') || (parser.peek(ahead + 1).key === '(' && !parser.at('VALUES'))) return true;
  throw parser.error(
    'INVALID_SQL_SYNTAX.LATERAL_WITHOUT_SUBQUERY_OR_TABLE_VALUED_FUNC',
    'LATERAL takes a subquery or a table function.',
  );
}

function joinType(parser: Parser): JoinType | undefined {
  const side = parser.acceptOne('INNER', 'CROSS', 'LEFT', 'RIGHT', 'FULL');
  const test = !side || side === 'LEFT' ? parser.acceptOne('SEMI', 'ANTI') : undefined;
  if (side && !test && side !== 'INNER' && side !== 'CROSS') parser.accept('OUTER');
  if (!side && !test && !parser.at('JOIN')) return undefined;
  parser.expect('JOIN');
  return (test ?? side ?? 'INNER').toLowerCase() as JoinType;
}

export function join(parser: Parser, left: Plan): Plan | undefined {
  const token = parser.peek();
  const natural = parser.accept('NATURAL');
  const type = joinType(parser);
  if (!type && natural) throw parser.unexpected('JOIN');
  if (!type) return undefined;
  const lateral = acceptLateral(parser);
  const plan = { kind: 'join', type, left, right: tablePrimary(parser), lateral } as const;
  if (natural && (lateral || type === 'cross'))
    throw parser.error('INCOMPATIBLE_JOIN_TYPES', 'A natural join cannot be lateral or cross.', token);
  if (natural && (type === 'semi' || type === 'anti'))
    throw parser.error('INCOMPATIBLE_JOIN_TYPES', `A ${type} join cannot be natural.`, token);
  if (natural) return { ...plan, using: 'natural' };
  if (parser.accept('ON')) return { ...plan, condition: parser.expression() };
  if (!parser.at('USING', '(')) return plan;
  if (lateral) throw parser.error('UNSUPPORTED_FEATURE.LATERAL_JOIN_USING', 'A lateral join takes ON, not USING.');
  parser.next();
  return { ...plan, using: parser.tuple(parser.name) };
}

const columnName = (parser: Parser): Expression => ({ kind: 'column', path: parser.dottedName() });
const oneOrTuple = <T>(parser: Parser, item: () => T): T[] => (parser.at('(') ? parser.tuple(item) : [item()]);

function pivot(parser: Parser, input: Plan): Plan {
  const aggregates = parser.list(() => namedExpression(parser));
  parser.expect('FOR');
  const columns = oneOrTuple(parser, () => columnName(parser));
  parser.expect('IN');
  const values = parser.tuple(() => namedExpression(parser));
  parser.expect(')');
  const column: Expression = columns.length === 1 ? columns[0] : { kind: 'call', name: 'struct', args: columns };
  return withAlias(parser, { kind: 'pivot', input, aggregates, column, values });
}

function unpivot(parser: Parser, input: Plan): Plan {
  const dropNulls = !parser.accept('INCLUDE', 'NULLS');
  parser.accept('EXCLUDE', 'NULLS');
  parser.expect('(');
  const valueColumns = oneOrTuple(parser, parser.name);
  parser.expect('FOR');
  const nameColumn = parser.name();
  parser.expect('IN');
  const groups = parser.tuple((): UnpivotGroup => ({
    columns: oneOrTuple(parser, () => columnName(parser)),
    label: beginsAlias(parser) ? parser.name() : undefined,
  }));
  parser.expect(')');
  return withAlias(parser, { kind: 'unpivot', input, groups, nameColumn, valueColumns, dropNulls });
}

export function reshape(parser: Parser, input: Plan): Plan | undefined {
  if (parser.accept('PIVOT', '(')) return pivot(parser, input);
  return parser.accept('UNPIVOT') ? unpivot(parser, input) : undefined;
}

/** A table and the joins after it. A comma binds as tightly as JOIN does, so `before` joins first. */
function joinedTable(parser: Parser, before?: Plan): Plan {
  const lateral = acceptLateral(parser);
  const first = tablePrimary(parser);
  let plan: Plan = before ? { kind: 'join', type: 'inner', left: before, right: first, lateral } : first;
  for (let next: Plan | undefined = plan; next; next = join(parser, plan) ?? reshape(parser, plan)) plan = next;
  return plan;
}

export function lateralViews(parser: Parser, table: Plan): Plan {
  let input = table;
  while (parser.accept('LATERAL', 'VIEW')) {
    const outer = parser.accept('OUTER');
    const call = plainCall(parser, parser.dottedName().join('.'));
    const name = parser.at('AS') ? '' : parser.name();
    const columns = beginsAlias(parser) ? parser.list(parser.name) : [];
    input = { kind: 'lateralView', input, call, outer, name, columns };
  }
  return input;
}

export function fromClause(parser: Parser): Plan {
  if (parser.at('STREAM', '(')) throw notImplemented('streaming');
  let plan = joinedTable(parser);
  while (parser.accept(',')) plan = joinedTable(parser, plan);
  plan = lateralViews(parser, plan);
  return reshape(parser, plan) ?? plan;
}
