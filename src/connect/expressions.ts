import { notImplemented, type SparkError, UnsupportedOperationException } from '../errors/errors.js';
import {
  type Alias,
  type Expression,
  type FrameEdge,
  type Literal,
  type Ordering,
  type Over,
  type Star,
} from '../plan/expression.js';
import type { Plan } from '../plan/plan.js';
import { sourceTextOf } from '../sql/parse.js';
import { quoteIfNeeded } from '../types/type-names.js';
import { variantText } from '../values/variant-text.js';
import type { Message } from './protocol/messages.js';
import { literalMessage, typeMessage } from './types.js';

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

export const identifierOf = (path: readonly string[]): string => path.map(quoteIfNeeded).join('.');

function literalExpression({ value, type }: Literal): Message {
  if (type.kind !== 'variant' || value === null) return { literal: literalMessage(value, type) };
  const text = { literal: { string: variantText(value as Uint8Array, () => 'UTC') } };
  return { unresolved_function: { function_name: 'parse_json', arguments: [text] } };
}

function starExpression({ path, pattern, origin }: Star): Message {
  const id = origin && planIdOf(origin);
  if (pattern !== undefined) return { unresolved_regex: { col_name: `\`${pattern}\``, plan_id: id } };
  return { unresolved_star: path.length > 0 ? { unparsed_target: `${identifierOf(path)}.*` } : { plan_id: id } };
}

/** Writes the expressions of one relation, and notes the subqueries that they point at. */
export class ExpressionWriter {
  readonly subqueries = new Set<Plan>();
  private readonly variables = new Set<string>();

  all = (expressions: readonly Expression[]): Message[] => expressions.map(this.write);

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
    if (text !== undefined) return { expression_string: { expression: text } };
    switch (expression.kind) {
      case 'literal':
        return literalExpression(expression);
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
        return {
          cast: {
            expr: this.write(expression.child),
            type: typeMessage(expression.type),
            eval_mode: expression.isTry ? 'try' : undefined,
          },
        };
      case 'call':
        if (expression.definition) throw cannotTravel(`The user's function ${expression.name}`);
        return {
          unresolved_function: {
            function_name: expression.name,
            arguments: this.all(expression.args),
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
        this.subqueries.add(expression.plan);
        return {
          subquery_expression: {
            plan_id: planIdOf(expression.plan),
            subquery_type: expression.form,
            in_subquery_values: this.all(expression.values),
          },
        };
      case 'typedText':
        return {
          expression_string: { expression: `${expression.type.kind} '${expression.text.replace(/['\\]/g, '\\$&')}'` },
        };
    }
  };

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
