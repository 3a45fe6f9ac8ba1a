import type { DataType, Metadata } from '../types/data-type.js';
import type { Value } from '../values/value.js';
import type { Plan } from './plan.js';

/** An expression as the user wrote it, in the API or in SQL, before any name in it is looked up. */
export type Expression =
  | Literal
  | TypedText
  | ColumnName
  | Star
  | Alias
  | Cast
  | FunctionCall
  | Extract
  | UpdateField
  | Lambda
  | Ordering
  | Over
  | Subquery;

export interface Literal {
  readonly kind: 'literal';
  readonly value: Value;
  readonly type: DataType;
}

/** `TIMESTAMP '2020-01-01'`, whose value waits for the session's time zone. */
export interface TypedText {
  readonly kind: 'typedText';
  readonly text: string;
  readonly type: DataType;
}

export interface ColumnName {
  readonly kind: 'column';
  readonly path: readonly string[];
  /** The DataFrame that `df.col` was called on. */
  readonly origin?: Plan;
  /** Set by `Column.outer()`: look only in the enclosing query. */
  readonly outer?: boolean;
}

/** `*`, `t.*`, `* EXCEPT (a)`, or the columns whose names match a pattern. */
export interface Star {
  readonly kind: 'star';
  readonly path: readonly string[];
  readonly except?: readonly (readonly string[])[];
  readonly pattern?: string;
  readonly origin?: Plan;
}

/** Several names serve a generator. */
export interface Alias {
  readonly kind: 'alias';
  readonly child: Expression;
  readonly names: readonly string[];
  readonly metadata?: Metadata;
}

export interface Cast {
  readonly kind: 'cast';
  readonly child: Expression;
  readonly type: DataType;
  readonly isTry: boolean;
}

/** Functions and operators alike, under the names that Spark gives them: `+`, `and`, `in`, `when`. */
export interface FunctionCall {
  readonly kind: 'call';
  readonly name: string;
  readonly args: readonly Expression[];
  /** For each argument, the name before its `=>`, if any. */
  readonly argumentNames?: readonly (string | undefined)[];
  /** Set on a `struct` that was written as `(a, b)`, which Spark names differently. */
  readonly isRow?: boolean;
  /** An expression that was written once, but stands in several arguments: that of `CASE x WHEN` or `x LIKE ANY`. */
  readonly subject?: Expression;
  readonly distinct?: boolean;
  readonly ignoreNulls?: boolean;
  readonly filter?: Expression;
  readonly withinGroup?: readonly Ordering[];
  /** A user's function, which no registry knows. The functions folder gives it its shape. */
  readonly definition?: object;
}

/** `child[key]` or `child.key`: a field, an element or a map's value, as the child's type decides. */
export interface Extract {
  readonly kind: 'extract';
  readonly child: Expression;
  readonly key: Expression;
}

/** Sets a struct's field or, without a value, drops it. */
interface UpdateField {
  readonly kind: 'updateField';
  readonly child: Expression;
  readonly path: readonly string[];
  readonly value?: Expression;
}

export interface Lambda {
  readonly kind: 'lambda';
  readonly parameters: readonly string[];
  readonly body: Expression;
}

export interface Direction {
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export interface Ordering extends Direction {
  readonly kind: 'ordering';
  readonly child: Expression;
}

/** A frame's edge. An offset counts backwards when `preceding`. */
export type FrameEdge =
  | 'unboundedPreceding'
  | 'currentRow'
  | 'unboundedFollowing'
  | { readonly offset: Expression; readonly preceding: boolean };

export interface WindowDefinition {
  readonly partitionBy: readonly Expression[];
  readonly orderBy: readonly Ordering[];
  readonly frame?: { readonly unit: 'rows' | 'range'; readonly start: FrameEdge; readonly end: FrameEdge };
}

export interface Over {
  readonly kind: 'over';
  readonly child: Expression;
  /** A string names an entry of the WINDOW clause. */
  readonly window: WindowDefinition | string;
}

export interface Subquery {
  readonly kind: 'subquery';
  readonly form: 'scalar' | 'exists' | 'in';
  readonly plan: Plan;
  /** What stands to the left of IN. */
  readonly values: readonly Expression[];
  /** Its SQL, by which GROUP BY knows it again. */
  readonly text?: string;
}

export const literal = (value: Value, type: DataType): Literal => ({ kind: 'literal', value, type });
export const columnNamed = (...path: string[]): ColumnName => ({ kind: 'column', path });
export const call = (name: string, ...args: Expression[]): FunctionCall => ({ kind: 'call', name, args });
export const aliased = (child: Expression, ...names: string[]): Alias => ({ kind: 'alias', child, names });
export const ALL_COLUMNS: Star = { kind: 'star', path: [] };

export const ordering = (child: Expression, descending = false, nullsFirst = !descending): Ordering => ({
  kind: 'ordering',
  child: child.kind === 'ordering' ? child.child : child,
  descending,
  nullsFirst,
});

export const asOrdering = (expression: Expression): Ordering =>
  expression.kind === 'ordering' ? expression : ordering(expression);
