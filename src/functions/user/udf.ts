import type { Column, Operand } from '../../column/column.js';
import type { TypeValue } from '../../rows/static-types.js';
import { toDataType, type TypeLike } from '../../rows/type-conversion.js';
import { callerOf, closureOf, generatorOver, rowTypeOf, scalarOver } from './definitions.js';

/** The type of a user's function, alone or by name. */
export type ReturnTypeLike<Type extends TypeLike = TypeLike> = Type | { returnType: Type };

/**
 * A JavaScript function that takes columns, as {@link udf} makes it.
 * @typeParam Value What TypeScript knows of its results.
 */
export interface UserDefinedFunction<Value = unknown> {
  (...cols: Operand[]): Column<Value>;
  /** The same function, called anew for every row even where its arguments repeat. */
  asNondeterministic(): UserDefinedFunction<Value>;
}

/** A generator that takes columns, as {@link udtf} makes it. Its call stands wherever `explode` can. */
export type UserDefinedTableFunction = (...cols: Operand[]) => Column;

/**
 * Wraps a function of one row. It gets the values that `collect` gives, nulls too, and returns what `createDataFrame`
 * takes. What it throws becomes the `cause` of a `FAILED_EXECUTE_UDF`.
 * @example udf((text) => text.length, 'int')(lit('flint')) // 5
 */
export function udf<Type extends TypeLike = 'string'>(
  f: (...values: never[]) => unknown,
  returnType: Type = 'string' as Type,
  _useArrow?: boolean,
): UserDefinedFunction<TypeValue<Type> | null> {
  const [closure, type] = [closureOf(f, 'udf'), toDataType(returnType)];
  const wrap = (volatile: boolean): UserDefinedFunction =>
    Object.assign(
      callerOf(f.name || '<lambda>', (name) => scalarOver(closure, name, type, volatile)),
      { asNondeterministic: () => wrap(true) },
    );
  return wrap(false);
}

/**
 * Wraps a generator function. Each array, object or Row that it yields is a row; for one column, a bare string or
 * number serves too. What it throws becomes the `cause` of a `UDTF_EXEC_ERROR`.
 * @example spark.range(1).select(udtf(function* (s) { yield* s.split(' '); }, 'word string')(lit('a b'))) // [['a'], ['b']]
 */
export function udtf(
  f: (...values: never[]) => Iterable<unknown> | null | undefined,
  returnType: TypeLike,
  _useArrow?: boolean,
): UserDefinedTableFunction {
  const [closure, type] = [closureOf(f, 'udtf'), rowTypeOf(toDataType(returnType))];
  return callerOf(f.name || '<lambda>', (name) => generatorOver(closure, name, type));
}
