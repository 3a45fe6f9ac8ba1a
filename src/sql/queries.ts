import { notImplemented } from '../errors/errors.js';
import { ALL_COLUMNS, type Expression, ordering } from '../plan/expression.js';
import { type GroupingItem, ONE_ROW_PLAN, type Plan, type PlanOf } from '../plan/plan.js';
import { namedExpression } from './aliases.js';
import { fromClause, inlineTable, lateralViews, sourceName } from './from.js';
import type { Parser } from './parser.js';
import { outputOnly, pipeOperator } from './pipes.js';
import { sortItem, windowClause } from './windows.js';

function groupingSet(parser: Parser): Expression[] {
  const isList = parser.at('(') && !parser.atQuery(1) && [',', ')'].includes(parser.afterParentheses().key);
  return isList ? parser.tuple(parser.expression, true) : [parser.expression()];
}

function groupingAnalytics(parser: Parser): GroupingItem | undefined {
  if (parser.accept('GROUPING', 'SETS')) {
    return { kind: 'groupingSets', sets: parser.tuple(() => groupingAnalytics(parser) ?? groupingSet(parser)) };
  }
  const token = parser.peek();
  const keyword = parser.peek(1).key === '(' ? parser.acceptOne('ROLLUP', 'CUBE') : undefined;
  if (!keyword) return undefined;
  const sets = parser.tuple(() => groupingSet(parser));
  if (sets.some((set) => set.length === 0))
    throw parser.error('INVALID_SQL_SYNTAX.EMPTY_GROUPING_SET', `${keyword} cannot hold an empty set.`, token);
  return { kind: keyword === 'CUBE' ? 'cube' : 'rollup', sets };
}

function groupClause(parser: Parser): Pick<PlanOf<'select'>, 'groupBy' | 'groupKeys'> {
  if (!parser.accept('GROUP', 'BY')) return {};
  const groupBy = parser.list(() => groupingAnalytics(parser) ?? parser.expression());
  if (!parser.at('WITH') && !parser.at('GROUPING', 'SETS')) return { groupBy };
  const keys = groupBy.filter((item): item is Expression => !('sets' in item));
  if (keys.length < groupBy.length) throw parser.unexpected('the end of GROUP BY');
  if (!parser.accept('WITH')) return { groupBy: [groupingAnalytics(parser) as GroupingItem], groupKeys: keys };
  return {
    groupBy: [
      { kind: parser.expectOne('ROLLUP', 'CUBE') === 'CUBE' ? 'cube' : 'rollup', sets: keys.map((key) => [key]) },
    ],
  };
}

function selectItem(parser: Parser): Expression {
  if (parser.at('FROM') && parser.peek(-1).key === ',')
    throw parser.error('TRAILING_COMMA_IN_SELECT', 'Remove the comma before FROM.');
  return namedExpression(parser);
}

/** What follows SELECT. `table` is given where FROM came first. */
function select(parser: Parser, table?: Plan): Plan {
  if (parser.at('TRANSFORM', '(') && ['USING', 'ROW'].includes(parser.afterParentheses(1).key))
    throw notImplemented('SELECT TRANSFORM');
  const isName = [',', 'FROM', '.', 'AS'].includes(parser.peek(1).key);
  const distinct = !isName && parser.acceptOne('DISTINCT', 'ALL') === 'DISTINCT';
  const items = parser.list(() => selectItem(parser));
  let input = lateralViews(parser, table ?? (parser.accept('FROM') ? fromClause(parser) : ONE_ROW_PLAN));
  if (parser.accept('WHERE')) input = { kind: 'where', input, condition: parser.expression() };
  const grouping = groupClause(parser);
  const having = parser.accept('HAVING') ? parser.expression() : undefined;
  const windows = windowClause(parser);
  const qualify = parser.accept('QUALIFY') ? parser.expression() : undefined;
  const plan: Plan = { kind: 'select', input, items, ...grouping, having, windows, qualify };
  return distinct ? { kind: 'distinct', input: plan } : plan;
}

function queryPrimary(parser: Parser): Plan {
  if (parser.accept('SELECT')) return select(parser);
  if (parser.accept('VALUES')) return inlineTable(parser);
  if (parser.accept('TABLE')) return { kind: 'table', name: sourceName(parser) };
  if (parser.at('(')) return parser.inParentheses(parser.query);
  if (!parser.accept('FROM')) throw parser.unexpected('a query, such as SELECT');
  const input = fromClause(parser);
  return parser.accept('SELECT') ? select(parser, input) : { kind: 'select', input, items: [ALL_COLUMNS] };
}

function setOperations(parser: Parser, operators: string[], operand: () => Plan, first = operand()): Plan {
  for (let left = first; ;) {
    const keyword = parser.acceptOne(...operators);
    if (!keyword) return left;
    const operator = keyword === 'UNION' ? 'union' : keyword === 'INTERSECT' ? 'intersect' : 'except';
    left = {
      kind: 'setOperation',
      operator,
      all: parser.acceptOne('ALL', 'DISTINCT') === 'ALL',
      left,
      right: operand(),
    };
  }
}

/** A WINDOW clause may also come after ORDER BY. */
function withWindows(plan: Plan, windows: PlanOf<'select'>['windows']): Plan {
  if (plan.kind === 'select') return { ...plan, windows };
  return 'input' in plan ? { ...plan, input: withWindows(plan.input, windows) } : plan;
}

function organize(parser: Parser, plan: Plan): Plan {
  let input = plan;
  if (parser.accept('ORDER', 'BY')) input = { kind: 'sort', input, keys: parser.list(() => sortItem(parser)) };
  if (parser.accept('CLUSTER', 'BY'))
    input = { kind: 'sort', input, keys: parser.list(() => ordering(parser.expression())) };
  if (parser.accept('DISTRIBUTE', 'BY'))
    input = { kind: 'repartition', input, by: parser.list(parser.expression), shuffle: true };
  if (parser.accept('SORT', 'BY')) input = { kind: 'sort', input, keys: parser.list(() => sortItem(parser)) };
  if (parser.at('WINDOW')) input = withWindows(input, windowClause(parser));
  const isUnlimited = parser.accept('LIMIT', 'ALL');
  if (isUnlimited) parser.unlimitedAt = parser.position;
  const count = !isUnlimited && parser.accept('LIMIT') ? parser.expression() : undefined;
  if (parser.accept('OFFSET')) input = { kind: 'offset', input, count: parser.expression() };
  return count ? { kind: 'limit', input, count } : input;
}

function piped(parser: Parser, input: Plan): Plan {
  if (parser.accept('SELECT')) return outputOnly(select(parser, input));
  const operators = ['UNION', 'EXCEPT', 'MINUS', 'INTERSECT'];
  if (operators.includes(parser.peek().key)) return setOperations(parser, operators, () => queryPrimary(parser), input);
  const plan = pipeOperator(parser, input) ?? organize(parser, input);
  if (plan === input && parser.peek(-1).key === '|>') throw parser.unexpected('an operator, such as WHERE');
  return plan;
}

function commonTables(parser: Parser): PlanOf<'with'>['tables'] {
  const names = new Set<string>();
  return parser.list(() => {
    const token = parser.peek();
    const name = parser.name();
    if (names.has(name.toLowerCase())) throw parser.error('DUPLICATED_CTE_NAMES', `WITH defines ${name} twice.`, token);
    names.add(name.toLowerCase());
    const columns = parser.at('(') && !parser.atQuery(1) ? parser.tuple(parser.name) : undefined;
    const mostRounds = parser.accept('MAX', 'RECURSION', 'LEVEL') ? parser.integer() : undefined;
    parser.accept('AS');
    return { name, columns, mostRounds, plan: parser.inParentheses(parser.query) };
  });
}

/** Reads a WITH clause if one comes next, and gives a way to put it before a plan. */
export function withClause(parser: Parser): (body: Plan) => Plan {
  if (!parser.accept('WITH')) return (body) => body;
  const recursive = parser.atName(1) && !parser.at('RECURSIVE', 'AS') && parser.accept('RECURSIVE');
  const { position } = parser;
  const tables = commonTables(parser);
  return (body) => ({ kind: 'with', tables, recursive, isUnlimited: parser.unlimitedAt > position, body });
}

export function query(parser: Parser): Plan {
  const withTables = withClause(parser);
  const intersections = (): Plan => setOperations(parser, ['INTERSECT'], () => queryPrimary(parser));
  let body = organize(parser, setOperations(parser, ['UNION', 'EXCEPT', 'MINUS'], intersections));
  while (parser.accept('|>')) body = piped(parser, body);
  return withTables(body);
}
