import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { INT } from '../../types/data-type.js';
import { allocate } from '../../vector/allocate.js';
import { fixedVector, type Vector } from '../../vector/vector.js';
import type { Call } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { rangesOf } from './lists.js';
import { isOn } from '../../settings/settings.js';

function sizesOf(lists: Vector, nullIsMinusOne: boolean): Vector {
  const { starts, ends, valid } = rangesOf(lists);
  const sizes = allocate(Int32Array, starts.length);
  for (let i = 0; i < sizes.length; i++) sizes[i] = ends[i] - starts[i];
  if (!valid || !nullIsMinusOne) return fixedVector(sizes, valid);
  for (let i = 0; i < sizes.length; i++) sizes[i] += valid[i] - 1;
  return fixedVector(sizes);
}

const isLegacy = ({ settings }: Call): boolean => !settings.ansi && isOn(settings, 'spark.sql.legacy.sizeOfNull');

defineScalar({
  name: 'size',
  aliases: ['cardinality'],
  parameters: [['array', 'map']],
  returns: INT,
  nullable: (call) => !isLegacy(call) && call.args[0].nullable,
  vector: (call) => (args) => sizesOf(args[0], isLegacy(call)),
});
/**
 * How many elements an array has, or entries a map. Null gives null, or -1 with ANSI mode off.
 * @example size(array(lit(1), lit(2))) // 2
 */
export const size = (col: ColumnOrName): Column<number | null> => invoke('size', col);
/**
 * The same as {@link size}.
 * @example cardinality(create_map(lit('a'), lit(1))) // 1
 */
export const cardinality = (col: ColumnOrName): Column<number | null> => invoke('cardinality', col);

defineScalar({
  name: 'array_size',
  parameters: ['array'],
  returns: INT,
  vector: () => (args) => sizesOf(args[0], false),
});
/**
 * How many elements an array has. Null gives null in every mode.
 * @example array_size(array(lit(1), lit(2))) // 2
 */
export const array_size = (col: ColumnOrName): Column<number | null> => invoke('array_size', col);
