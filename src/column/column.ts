import { withEntryPoints } from '../errors/entry-point.js';
import { argumentError } from '../errors/errors.js';
import { isSet } from '../errors/realms.js';
import { parseColumnName, pathOf } from '../plan/column-name.js';
import { call, type Expression, ordering } from '../plan/expression.js';
import { literalOf } from '../rows/literal.js';
import type { DdlValue } from '../rows/static-ddl.js';
import type { CompletedType } from '../rows/static-types.js';
import { toDataType } from '../rows/type-conversion.js';
import type { Metadata } from '../types/data-type.js';
import { functionArgument, textArgument, wrongType } from './checks.js';
import { expressionText } from './expression-text.js';
import { byPosition } from './keywords.js';
import type { Aliased, Arithmetic, AsValue, Derived, InputsOf, NameIn, NameList, Ordered } from './static-column.js';
import type { WindowSpec } from './window.js';

/** A Column, or the name of one. */
export type ColumnOrName<T = unknown> = Column | NameIn<T>;

/** A Column or a plain value. Functions take a string as a column's name; the methods of Column take it as text. */
export type Operand = Column | string | number | bigint | boolean | null | object;

/** A Column's expression, or a literal for any other value. */
export const valueExpression = (value: unknown): Expression =>
  value instanceof Column ? value.expression : literalOf(value);

/** Like {@link valueExpression}, but a string names a column. */
export const expressionOf = (value: unknown): Expression =>
  typeof value === 'string' ? parseColumnName(value) : valueExpression(value);

/** For a place where only a Column or a name makes sense. */
export function columnExpression(value: unknown): Expression {
  if (typeof value === 'string' || value instanceof Column) return expressionOf(value);
  throw argumentError(
    'NOT_EXPECTED_TYPE',
    `Expected a Column or a column's name, but got ${value === null ? 'null' : typeof value}. Wrap values in lit().`,
  );
}

/** For a place where a string could be taken either way. */
export function columnArgument(name: string, value: unknown): Expression {
  if (value instanceof Column) return value.expression;
  throw wrongType(name, "a Column. Use col() for a column's name, and lit() for a value");
}

/**
 * An expression over the columns of a DataFrame. Nothing is computed until an action runs.
 * @typeParam Of What TypeScript knows of its name and values. Any Column can be assigned to any other.
 */
export class Column<Of = unknown> {
  /** @internal */
  readonly expression: Expression;

  /** @internal */
  constructor(expression: Expression) {
    this.expression = expression;
  }

  /** @internal */
  static literal(value: unknown): Column {
    return new Column(valueExpression(value));
  }

  #apply(name: string, ...others: unknown[]): Column {
    return new Column(call(name, this.expression, ...others.map(valueExpression)));
  }

  /** `this + other` */
  plus<Other extends Operand>(other: Other): Arithmetic<Of, Other> {
    return this.#apply('+', other);
  }
  /** `this - other` */
  minus<Other extends Operand>(other: Other): Arithmetic<Of, Other> {
    return this.#apply('-', other);
  }
  /** `this * other` */
  multiply<Other extends Operand>(other: Other): Arithmetic<Of, Other> {
    return this.#apply('*', other);
  }
  /** `this / other`, with a fraction even for whole numbers. */
  divide<Other extends Operand>(other: Other): Arithmetic<Of, Other> {
    return this.#apply('/', other);
  }
  /** `this % other` */
  mod<Other extends Operand>(other: Other): Arithmetic<Of, Other> {
    return this.#apply('%', other);
  }
  /** `this = other` */
  equalTo(other: Operand): Column<boolean | null> {
    return this.#apply('=', other);
  }
  /** The same as {@link equalTo}. */
  eq(other: Operand): Column<boolean | null> {
    return this.equalTo(other);
  }
  /** `this != other` */
  notEqual(other: Operand): Column<boolean | null> {
    return this.equalTo(other).not();
  }
  /** The same as {@link notEqual}. */
  neq(other: Operand): Column<boolean | null> {
    return this.notEqual(other);
  }
  /** Equality in which null equals null, and which is never null itself. */
  eqNullSafe(other: Operand): Column<boolean> {
    return this.#apply('<=>', other);
  }
  /** `this > other` */
  gt(other: Operand): Column<boolean | null> {
    return this.#apply('>', other);
  }
  /** `this >= other` */
  geq(other: Operand): Column<boolean | null> {
    return this.#apply('>=', other);
  }
  /** `this < other` */
  lt(other: Operand): Column<boolean | null> {
    return this.#apply('<', other);
  }
  /** `this <= other` */
  leq(other: Operand): Column<boolean | null> {
    return this.#apply('<=', other);
  }
  /** `this AND other` */
  and(other: Operand): Column<boolean | null> {
    return this.#apply('and', other);
  }
  /** `this OR other` */
  or(other: Operand): Column<boolean | null> {
    return this.#apply('or', other);
  }
  /** `NOT this` */
  not(): Column<boolean | null> {
    return this.#apply('not');
  }
  /** `this & other` */
  bitwiseAND(other: Operand): Column {
    return this.#apply('&', other);
  }
  /** `this | other` */
  bitwiseOR(other: Operand): Column {
    return this.#apply('|', other);
  }
  /** `this ^ other` */
  bitwiseXOR(other: Operand): Column {
    return this.#apply('^', other);
  }
  /** Whether the value lies between the bounds, both included. */
  between(
    ...args: [lowerBound: Operand, upperBound: Operand] | [keywords: { lowerBound: Operand; upperBound: Operand }]
  ): Column<boolean | null> {
    const signature = { required: ['lowerBound', 'upperBound'], objects: ['upperBound'] };
    const [lowerBound, upperBound] = byPosition('between', signature, args) as Operand[];
    return this.geq(lowerBound).and(this.leq(upperBound));
  }
  /** Whether the value is null. */
  isNull(): Column<boolean> {
    return this.#apply('isnull');
  }
  /** Whether the value is not null. */
  isNotNull(): Column<boolean> {
    return this.#apply('isnotnull');
  }
  /** Whether the value is NaN. */
  isNaN(): Column<boolean> {
    return this.#apply('isnan');
  }
  /** Whether the text holds `other`. */
  contains(other: Operand): Column<boolean | null> {
    return this.#apply('contains', other);
  }
  /** Whether the text begins with `other`. */
  startswith(other: Operand): Column<boolean | null> {
    return this.#apply('startswith', other);
  }
  /** Whether the text ends with `other`. */
  endswith(other: Operand): Column<boolean | null> {
    return this.#apply('endswith', other);
  }
  /** SQL's LIKE, where `%` stands for any text and `_` for one character. */
  like(pattern: string): Column<boolean | null> {
    return this.#apply('like', pattern);
  }
  /** {@link like} without regard to case. */
  ilike(pattern: string): Column<boolean | null> {
    return this.#apply('ilike', pattern);
  }
  /** Whether a Java regular expression matches anywhere in the text. */
  rlike(pattern: string): Column<boolean | null> {
    return this.#apply('rlike', pattern);
  }
  /** `length` characters from `startPos`, which counts from one. */
  substr(
    ...args:
      | [startPos: number | Column, length: number | Column | { length: number | Column }]
      | [keywords: { startPos: number | Column; length: number | Column }]
  ): Column {
    const [startPos, length] = byPosition('substr', { required: ['startPos', 'length'] }, args);
    return this.#apply('substr', startPos, length);
  }

  /** Whether the value is among those given: one by one, as an array or a Set, or as the rows of a DataFrame. */
  isin(...values: Operand[]): Column<boolean | null> {
    const [only] = values.length === 1 ? values : [];
    const { plan } = (only ?? {}) as Partial<Extract<Expression, { kind: 'subquery' }>>;
    if (plan) {
      const { expression } = this;
      const left = expression.kind === 'call' && expression.name === 'struct' ? expression.args : [expression];
      return new Column({ kind: 'subquery', form: 'in', plan, values: left });
    }
    const list: unknown[] = Array.isArray(only) || isSet(only) ? [...only] : values;
    return new Column({ kind: 'call', name: 'in', args: [this.expression, ...list.map(valueExpression)] });
  }

  /** An array's element by its place from zero, or a map's value by its key. */
  getItem<const Key extends Operand>(key: Key): Column<Derived<'item', Of, Key>> {
    return new Column({ kind: 'extract', child: this.expression, key: valueExpression(key) });
  }

  /** A field of a struct, or of each struct in an array. */
  getField<Name extends string>(name: Name): Column<Derived<'item', Of, Name>> {
    return this.getItem(name);
  }

  /** The struct with a field added or replaced. A dotted name reaches into inner structs. */
  withField(fieldName: string, value: Column): Column {
    return new Column({
      kind: 'updateField',
      child: this.expression,
      path: pathOf(textArgument('fieldName', fieldName)),
      value: columnArgument('The value of a field', value),
    });
  }

  /** The struct without these fields. */
  dropFields(...fieldNames: string[]): Column {
    const drop = (child: Expression, name: string): Expression => ({
      kind: 'updateField',
      child,
      path: pathOf(textArgument('A name', name)),
    });
    return new Column(fieldNames.reduce(drop, this.expression));
  }

  /** Names the column. A generator takes a name for each of its columns. A last argument may give `{ metadata }`. */
  alias<const Given extends readonly (string | readonly string[] | { metadata: Metadata })[]>(
    ...names: Given
  ): Column<Aliased<NameList<Given>, Of>> {
    const given = [...names].flat() as (string | { metadata: Metadata })[];
    const texts = given.filter((name) => typeof name === 'string');
    const metadata = given.find((name) => typeof name === 'object')?.metadata;
    if (texts.length === 0 || texts.length + (metadata ? 1 : 0) !== given.length) {
      throw argumentError('NOT_EXPECTED_TYPE', 'alias takes one or more names, as strings.');
    }
    return new Column({ kind: 'alias', child: this.expression, names: texts, metadata });
  }

  /** The same as {@link alias}. */
  as<const Given extends readonly (string | readonly string[])[]>(
    ...names: Given
  ): Column<Aliased<NameList<Given>, Of>> {
    return this.alias(...names);
  }
  /** The same as {@link alias}. */
  name<const Given extends readonly (string | readonly string[])[]>(
    ...names: Given
  ): Column<Aliased<NameList<Given>, Of>> {
    return this.alias(...names);
  }

  /** Converts to a type, given as an object or as DDL text. A value that does not fit is an error. */
  cast<Type extends CompletedType>(dataType: Type): Column<Derived<'cast', Of, DdlValue<Type>>> {
    return new Column({ kind: 'cast', child: this.expression, type: toDataType(dataType), isTry: false });
  }

  /** The same as {@link cast}. */
  astype<Type extends CompletedType>(dataType: Type): Column<Derived<'cast', Of, DdlValue<Type>>> {
    return this.cast(dataType);
  }

  /** Like {@link cast}, but a value that does not fit gives null. */
  try_cast<Type extends CompletedType>(dataType: Type): Column<Derived<'cast', Of, DdlValue<Type> | null>> {
    return new Column({ kind: 'cast', child: this.expression, type: toDataType(dataType), isTry: true });
  }

  /** Sorts upwards, nulls first. */
  asc(): Ordered<Of> {
    return new Column(ordering(this.expression));
  }
  /** The same as {@link asc}. */
  asc_nulls_first(): Ordered<Of> {
    return this.asc();
  }
  /** Sorts upwards, nulls last. */
  asc_nulls_last(): Ordered<Of> {
    return new Column(ordering(this.expression, false, false));
  }
  /** Sorts downwards, nulls last. */
  desc(): Ordered<Of> {
    return new Column(ordering(this.expression, true));
  }
  /** Sorts downwards, nulls first. */
  desc_nulls_first(): Ordered<Of> {
    return new Column(ordering(this.expression, true, true));
  }
  /** The same as {@link desc}. */
  desc_nulls_last(): Ordered<Of> {
    return this.desc();
  }

  #continueCase(method: string, ...more: unknown[]): Column {
    const { expression } = this;
    if (expression.kind !== 'call' || expression.name !== 'when' || expression.args.length % 2 !== 0) {
      throw argumentError('INVALID_WHEN_USAGE', `${method}() must follow when(), and cannot follow otherwise().`);
    }
    return new Column({ ...expression, args: [...expression.args, ...more.map(valueExpression)] });
  }

  /** Adds a branch to a chain that the function `when` began. */
  when<Value extends Operand>(
    condition: Column,
    value: Value,
  ): Column<Derived<'cases', InputsOf<'cases', Of> | AsValue<Value>, null>> {
    columnArgument('The condition', condition);
    return this.#continueCase('when', condition, value);
  }
  /** The value of a `when` chain where no branch holds. */
  otherwise<Value extends Operand>(value: Value): Column<Derived<'cases', InputsOf<'cases', Of> | AsValue<Value>>> {
    return this.#continueCase('otherwise', value);
  }

  /** Computes an aggregate or a window function over each row's window. */
  over(window: WindowSpec): Column<Of> {
    if (!window?.definition)
      throw argumentError('NOT_EXPECTED_TYPE', 'over takes a window, such as Window.partitionBy(…).');
    return new Column({ kind: 'over', child: this.expression, window: window.definition });
  }

  /** Inside a subquery or a lateral join, marks a column as one of the enclosing DataFrame. */
  outer(): Column {
    return this.expression.kind === 'column' ? new Column({ ...this.expression, outer: true }) : this;
  }

  /** Passes the column to a function, so that your own steps chain like methods. */
  transform<Result>(change: (column: Column<Of>) => Column<Result>): Column<Result> {
    return functionArgument('change', change)(this);
  }

  /** The expression, for people to read. */
  toString(): string {
    return `Column<'${expressionText(this.expression)}'>`;
  }

  /** @internal JavaScript's own operators would quietly work on the text. */
  [Symbol.toPrimitive](hint: string): string {
    if (hint === 'string') return this.toString();
    throw argumentError(
      'CANNOT_CONVERT_COLUMN',
      'JavaScript operators do not work on a Column. Use methods such as plus, gt and equalTo.',
    );
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.toString();
  }
}
withEntryPoints(Column.prototype);
