import type { Column } from '../../column/column.js';
import { type AnyColumn, invoke } from '../../column/invoke.js';
import { constant } from '../../plan/bound.js';
import { environmentVariable } from '../../platform/platform.js';
import { BIGINT, INT, STRING } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { repeated } from '../../vector/build.js';
import type { Call, Signature } from '../../expressions/definition.js';
import { defineRewrite, defineScalar } from '../../expressions/registry.js';
import { allocateToFill } from '../../vector/allocate.js';
import { countFrom } from '../../vector/number-range.js';
import { fixedVector } from '../../vector/vector.js';

/** A function whose text is known as soon as the query is. */
function defineFact(signature: Omit<Signature, 'parameters'> & Partial<Signature>, fact: (call: Call) => string): void {
  defineRewrite({ parameters: [], ...signature, rewrite: (call) => constant(fact(call), STRING) });
}

defineFact({ name: 'typeof', parameters: ['any'] }, ({ types }) => typeName(types[0]));
/**
 * The name of the column's type. `typeof` is a reserved word, so import it under another name, or use `sf.typeof`.
 * @example F.typeof(array(lit(1))) // 'array<int>'
 */
const typeOf = (col: AnyColumn): Column<string> => invoke('typeof', col);
export { typeOf as typeof };

defineFact({ name: 'version' }, () => '4.3.0 flintframe');
/**
 * The release of Spark whose answers flintframe gives, followed by the name of the build.
 * @example version().startswith('4.') // true
 */
export const version = (): Column<string> => invoke('version');

defineFact({ name: 'current_catalog' }, () => 'spark_catalog');
/**
 * The name of the catalog, of which there is one.
 * @example current_catalog() // 'spark_catalog'
 */
export const current_catalog = (): Column<string> => invoke('current_catalog');

defineFact({ name: 'current_schema', aliases: ['current_database'], label: () => 'current_schema()' }, () => 'default');
/**
 * The name of the schema, of which there is one.
 * @example current_schema() // 'default'
 */
export const current_schema = (): Column<string> => invoke('current_schema');
/**
 * The same as {@link current_schema}.
 * @example current_database() // 'default'
 */
export const current_database = (): Column<string> => invoke('current_database');

defineFact(
  { name: 'current_user', aliases: ['user', 'session_user'] },
  () => environmentVariable('USER') ?? environmentVariable('USERNAME') ?? 'anonymous',
);
/**
 * The name of the user who runs the program.
 * @example length(current_user()).gt(0) // true
 */
export const current_user = (): Column<string> => invoke('current_user');
/**
 * The same as {@link current_user}.
 * @example session_user().eq(current_user()) // true
 */
export const session_user = (): Column<string> => invoke('session_user');
/**
 * The same as {@link current_user}.
 * @example user().eq(current_user()) // true
 */
export const user = (): Column<string> => invoke('user');

defineScalar({
  name: 'spark_partition_id',
  parameters: [],
  label: () => 'SPARK_PARTITION_ID()',
  returns: INT,
  volatile: true,
  vector: () => (_, length) => repeated(INT, 0, length),
});
/**
 * The partition that holds the row. Locally there is one, numbered zero.
 * @example spark_partition_id() // 0
 */
export const spark_partition_id = (): Column<number> => invoke('spark_partition_id');

defineScalar({
  name: 'monotonically_increasing_id',
  parameters: [],
  returns: BIGINT,
  volatile: true,
  vector() {
    let count = 0;
    return (_, length) => fixedVector(countFrom(BigInt((count += length) - length), 1n, length, allocateToFill));
  },
});
/**
 * A number that grows from row to row. Locally it counts from zero without gaps; on a cluster it has gaps.
 * @example spark.range(3).select(monotonically_increasing_id()) // [[0], [1], [2]]
 */
export const monotonically_increasing_id = (): Column<number> => invoke('monotonically_increasing_id');
