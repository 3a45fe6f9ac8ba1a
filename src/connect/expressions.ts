import { notImplemented, type SparkError, UnsupportedOperationException } from '../errors/errors.js';
import {
  type Alias,
  type Cast,
  type Expression,
  type FrameEdge,
  type FunctionCall,
  type Ordering,
  type Over,
  type Star,
} from '../plan/expression.js';
import type { Plan } from '../plan/plan.js';
import { sourceTextOf } from '../sql/parse.js';
import { quoteIfNeeded, quoteName, typeSql } from '../types/type-names.js';
import { callMessage, constantExpression } from './literals.js';
import type { Message } from './protocol/messages.js';
import type { Server } from './server.js';
import { typeMessage } from './types.js';

/** Where the functions that Spark 3.5 has without a seed take theirs. */
const SEED_PLACES: ReadonlyMap<string, number> = new Map([
  ['uuid', 0],
  ['shuffle', 1],
]);

/** A call that was given no seed draws a very large one. */
const looksDrawn = (seed: Expression): boolean =>
  seed.kind === 'literal' && typeof seed.value === 'bigint' && seed.value >= 2n ** 16n;

const planIds = new WeakMap<Plan, bigint>();
let lastPlanId = 0n;

export const newPlanId = (): bigint => ++lastPlanId;

/** The number by which `df.col` and subqueries point at a plan. */
export function planIdOf(plan: Plan): bigint {
  const id = planIds.get(plan) ?? newPlanId();
  planIds.set(plan, id);
  return id;
}

export const cannotTravel = (what: string): SparkError =>
  new UnsupportedOperationException(
    'NOT_IMPLEMENTED',
    `${what} runs JavaScript, which a Spark cluster cannot. Write it with built-in functions, or collect the rows and do it here.`,
  );

export const IN_SQL = 'Write the query in SQL.';

export const identifierOf = (path: readonly string[]): string => path.map(quoteIfNeeded).join('.');

const sqlExpression = (expression: string): Message => ({ expression_string: { expression } });

function starExpression({ path, pattern, origin }: Star): Message {
  const id = origin && planIdOf(origin);
  if (pattern !== undefined) return { unresolved_regex: { col_name: `\`${pattern}\`` } };
  return { unresolved_star: path.length > 0 ? { unparsed_target: `${identifierOf(path)}.*` } : { plan_id: id } };
}

/** Writes the expressions of one relation, and notes the subqueries that they point at. */
export class ExpressionWriter {
  readonly subqueries = new Set<Plan>();
  private readonly variables = new Set<string>();

  constructor(private readonly server: Server) {}

  all = (expressions: readonly Expression[]): Message[] => expressions.flatMap(this.spelledOut).map(this.write);

  /** Spark 3.5 would take `df.col('*')` for the columns of both sides of a join. */
  private spelledOut = (expression: Expression): Expression[] => {
    if (expression.kind !== 'star') return [expression];
    const { origin, path } = expression;
    if (!origin || path.length > 0 || this.server.version.has('4.0')) return [expression];
    return this.server.schema(origin).map(({ name }) => ({ kind: 'column', path: [name], origin }));
  };

  alias = ({ child, names, metadata }: Alias): Message => ({
    expr: this.write(child),
    name: names,
    metadata: metadata && JSON.stringify(metadata),
  });

  order = ({ child, descending, nullsFirst }: Ordering): Message => ({
    child: this.write(child),
    direction: descending ? 'descending' : 'ascending',
    null_ordering: nullsFirst ? 'first' : 'last',
  });

  write = (expression: Expression): Message => {
    // What came from SQL text goes as that text, which can say more than these messages can.
    const text = sourceTextOf(expression);
    if (text !== undefined) return sqlExpression(text);
    switch (expression.kind) {
      case 'literal':
        return constantExpression(expression, this.server.version);
      case 'column': {
        const { path, origin } = expression;
        if (!origin && this.variables.has(path[0])) return { unresolved_named_lambda_variable: { name_parts: path } };
        return {
          unresolved_attribute: { unparsed_identifier: identifierOf(path), plan_id: origin && planIdOf(origin) },
        };
      }
      case 'star':
        return starExpression(expression);
      case 'alias':
        return { alias: this.alias(expression) };
      case 'cast':
        return this.cast(expression);
      case 'call':
        if (expression.definition) throw cannotTravel(`The user's function ${expression.name}`);
        return {
          unresolved_function: {
            function_name: expression.name,
            arguments: this.all(this.argumentsOf(expression)),
            is_distinct: expression.distinct,
          },
        };
      case 'extract':
        return {
          unresolved_extract_value: { child: this.write(expression.child), extraction: this.write(expression.key) },
        };
      case 'updateField': {
        const { child, path, value } = expression;
        return {
          update_fields: {
            struct_expression: this.write(child),
            field_name: identifierOf(path),
            value_expression: value && this.write(value),
          },
        };
      }
      case 'lambda':
        for (const name of expression.parameters) this.variables.add(name);
        return {
          lambda_function: {
            function: this.write(expression.body),
            arguments: expression.parameters.map((name) => ({ name_parts: [name] })),
          },
        };
      case 'ordering':
        return { sort_order: this.order(expression) };
      case 'over':
        return { window: this.window(expression) };
      case 'subquery':
        if (expression.form === 'in') this.server.version.require('4.1', 'isin() of a DataFrame', 'Use a semi join.');
        else this.server.version.require('4.0', `${expression.form}() of a DataFrame`, IN_SQL);
        this.subqueries.add(expression.plan);
        return {
          subquery_expression: {
            plan_id: planIdOf(expression.plan),
            subquery_type: expression.form,
            in_subquery_values: this.all(expression.values),
          },
        };
      case 'typedText':
        return sqlExpression(`${expression.type.kind} '${expression.text.replace(/['\\]/g, '\\$&')}'`);
    }
  };

  private argumentsOf({ name, args }: FunctionCall): readonly Expression[] {
    const place = SEED_PLACES.get(name);
    if (place === undefined || args.length !== place + 1 || this.server.version.has('4.0')) return args;
    if (!looksDrawn(args[place])) this.server.version.require('4.0', `A seed for ${name}()`);
    return args.slice(0, place);
  }

  /**
   * Spark 3.5 knows a cast that may fail only as SQL text, so any child but a name reaches that text through a lambda.
   *
   *   (a + 1).try_cast('int')  →  transform(array(a + 1), v -> try_cast(v AS INT))[0]
   */
  private cast({ child, type, isTry }: Cast): Message {
    const { version } = this.server;
    const cast = { expr: this.write(child), type: typeMessage(type, version), eval_mode: isTry ? 'try' : undefined };
    if (!isTry || version.has('4.0')) return { cast };
    const tried = (name: string): string => `try_cast(${name} AS ${typeSql(type)})`;
    if (child.kind === 'column' && !child.origin && !this.variables.has(child.path[0]))
      return sqlExpression(tried(child.path.map(quoteName).join('.')));
    const one = callMessage('transform', [callMessage('array', [cast.expr]), sqlExpression(`v -> ${tried('v')}`)]);
    const result = { unresolved_extract_value: { child: one, extraction: { literal: { integer: 0 } } } };
    return child.kind === 'column' ? { alias: { expr: result, name: child.path.slice(-1) } } : result;
  }

  private window({ child, window }: Over): Message {
    if (typeof window === 'string') throw notImplemented('a named window outside of SQL text');
    const edge = (written: FrameEdge): Message =>
      typeof written === 'object'
        ? { value: this.write(written.offset) }
        : { [written === 'currentRow' ? 'current_row' : 'unbounded']: true };
    const { partitionBy, orderBy, frame } = window;
    return {
      window_function: this.write(child),
      partition_spec: this.all(partitionBy),
      order_spec: orderBy.map(this.order),
      frame_spec: frame && {
        frame_type: frame.unit === 'rows' ? 'row' : 'range',
        lower: edge(frame.start),
        upper: edge(frame.end),
      },
    };
  }
}
