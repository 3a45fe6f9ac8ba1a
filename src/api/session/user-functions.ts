import { Column } from '../../column/column.js';
import { withEntryPoints } from '../../errors/entry-point.js';
import { argumentError } from '../../errors/errors.js';
import type { Definition } from '../../expressions/definition.js';
import { definers } from '../../functions/user/definitions.js';
import { udf, udtf } from '../../functions/index.js';
import type { ReturnTypeLike, UserDefinedFunction, UserDefinedTableFunction } from '../../functions/user/udf.js';
import type { TypeValue } from '../../rows/static-types.js';
import type { TypeLike } from '../../rows/types.js';
import { textArgument } from '../arguments.js';
import type { DataFrame } from '../dataframe/dataframe.js';
import type { SparkSession } from './session.js';

/** @inline */
type RowGenerator = (...values: never[]) => Iterable<unknown> | null | undefined;

function register(session: SparkSession, name: string, wrapped: object, kind: Definition['kind']): void {
  const definition = definers.get(wrapped)?.(textArgument('The name', name));
  if (definition?.kind !== kind)
    throw argumentError('NOT_EXPECTED_TYPE', 'A udf goes to spark.udf.register, and a udtf to spark.udtf.register.');
  session.backend.registerFunction(name, definition);
}

function isWrapped(f: object, returnType: ReturnTypeLike | undefined): boolean {
  if (!definers.has(f)) return false;
  if (returnType === undefined) return true;
  throw argumentError(
    'CANNOT_SPECIFY_RETURN_TYPE_FOR_UDF',
    'This function has its type already. Leave out the second.',
  );
}

/** Makes JavaScript functions known to SQL: `spark.udf`. */
export class UDFRegistration {
  readonly #session: SparkSession;

  /** @internal */
  constructor(session: SparkSession) {
    this.#session = session;
  }

  /** Names a `udf`, or a plain function with its type, for this session. It hides a built-in function of that name. */
  register<Value>(name: string, f: UserDefinedFunction<Value>): UserDefinedFunction<Value>;
  register<Type extends TypeLike = 'string'>(
    name: string,
    f: (...values: never[]) => unknown,
    returnType?: ReturnTypeLike<Type>,
  ): UserDefinedFunction<TypeValue<Type> | null>;
  register(name: string, f: (...values: never[]) => unknown, returnType?: ReturnTypeLike): UserDefinedFunction {
    const wrapped = isWrapped(f, returnType) ? (f as UserDefinedFunction) : udf(f, returnType);
    register(this.#session, name, wrapped, 'scalar');
    return wrapped;
  }
}
withEntryPoints(UDFRegistration.prototype);

/** Makes JavaScript generators known to SQL, and reads them as tables: `spark.udtf`. */
export class UDTFRegistration {
  readonly #session: SparkSession;

  /** @internal */
  constructor(session: SparkSession) {
    this.#session = session;
  }

  /** Names a `udtf`, or a generator function with its columns, for FROM, LATERAL, LATERAL VIEW and SELECT. */
  register(
    name: string,
    f: UserDefinedTableFunction | RowGenerator,
    returnType?: ReturnTypeLike,
  ): UserDefinedTableFunction {
    const wrapped = isWrapped(f, returnType)
      ? (f as UserDefinedTableFunction)
      : udtf(f as RowGenerator, returnType as ReturnTypeLike);
    register(this.#session, name, wrapped, 'generator');
    return wrapped;
  }

  /** The rows of a call of a `udtf`. In a lateral join, its arguments can be `outer()` columns. */
  table(call: Column): DataFrame {
    if (!(call instanceof Column) || call.expression.kind !== 'call')
      throw argumentError('NOT_EXPECTED_TYPE', "Expected a call of a udtf, such as words(lit('a b')).");
    return this.#session.frame({ kind: 'tableFunction', call: call.expression });
  }
}
withEntryPoints(UDTFRegistration.prototype);
