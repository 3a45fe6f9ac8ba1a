import type { ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import {
  arrayType,
  type ArrayType,
  entryType,
  field,
  type Field,
  type MapType,
  structType,
  type StructType,
} from '../../types/data-type.js';
import { flat } from '../../vector/gather.js';
import { listVector, type ListVector, structVector } from '../../vector/vector.js';
import { unexpectedType } from '../../expressions/checks.js';
import type { Call, GeneratorDefinition } from '../../expressions/definition.js';
import { defineGenerator } from '../../expressions/registry.js';
import type { ColumnFrom } from '../../column/static-column.js';

function explodedColumns({ types }: Call): readonly Field[] {
  const type = types[0] as ArrayType | MapType;
  return type.kind === 'map' ? entryType(type).fields : [field('col', type.element, type.containsNull)];
}

const EXPLODE = {
  parameters: ['any'],
  parameterNames: ['collection'],
  check(call: Call): void {
    if (call.types[0].kind !== 'array' && call.types[0].kind !== 'map') throw unexpectedType(call, 0, ['array', 'map']);
  },
  columns: explodedColumns,
  unnests: 'elements',
  expand:
    ({ types }) =>
    ([collection]) => {
      const list = flat<ListVector>(collection);
      return types[0].kind === 'map' ? list : listVector(list.offsets, structVector(list.child.length, [list.child]));
    },
} satisfies Omit<GeneratorDefinition, 'name'>;

defineGenerator({ ...EXPLODE, name: 'explode' });
/**
 * One row for each element of an array (`col`) or entry of a map (`key`, `value`). Null and empty give no row.
 * @example spark.range(1).select(explode(array(lit(1), lit(2)))) // [[1], [2]]
 */
export const explode = <Col extends ColumnOrName>(col: Col): ColumnFrom<'explode', Col> => invoke('explode', col);

defineGenerator({ ...EXPLODE, name: 'explode_outer', outer: true });
/**
 * Like {@link explode}, but null and empty give one row of nulls.
 * @example spark.range(1).select(explode_outer(array())) // [[null]]
 */
export const explode_outer = <Col extends ColumnOrName>(col: Col): ColumnFrom<'explode_outer', Col> =>
  invoke('explode_outer', col);

defineGenerator({ ...EXPLODE, name: 'posexplode', position: true });
/**
 * Like {@link explode}, with each element's place from zero in a first column, `pos`.
 * @example spark.range(1).select(posexplode(array(lit('a'), lit('b')))) // [[0, 'a'], [1, 'b']]
 */
export const posexplode = <Col extends ColumnOrName>(col: Col): ColumnFrom<'posexplode', Col> =>
  invoke('posexplode', col);

defineGenerator({ ...EXPLODE, name: 'posexplode_outer', position: true, outer: true });
/**
 * Like {@link posexplode}, but null and empty give one row of nulls.
 * @example spark.range(1).select(posexplode_outer(array())) // [[null, null]]
 */
export const posexplode_outer = <Col extends ColumnOrName>(col: Col): ColumnFrom<'posexplode_outer', Col> =>
  invoke('posexplode_outer', col);

const ARRAY_OF_STRUCTS = arrayType(structType([]));

const INLINE = {
  parameters: ['any'],
  parameterNames: ['input'],
  check(call: Call): void {
    const [type] = call.types;
    if (type.kind !== 'array' || type.element.kind !== 'struct') throw unexpectedType(call, 0, ARRAY_OF_STRUCTS);
  },
  columns({ types }: Call): readonly Field[] {
    const { element, containsNull } = types[0] as ArrayType;
    const { fields } = element as StructType;
    return containsNull ? fields.map((child) => ({ ...child, nullable: true })) : fields;
  },
  unnests: 'fields',
  expand:
    () =>
    ([structs]) =>
      flat<ListVector>(structs),
} satisfies Omit<GeneratorDefinition, 'name'>;

defineGenerator({ ...INLINE, name: 'inline' });
/**
 * One row for each struct in an array, with a column for each field.
 * @example spark.sql("SELECT array(struct(1, 'a'), struct(2, 'b')) AS s").select(inline('s')) // [[1, 'a'], [2, 'b']]
 */
export const inline = <Col extends ColumnOrName>(col: Col): ColumnFrom<'inline', Col> => invoke('inline', col);

defineGenerator({ ...INLINE, name: 'inline_outer', outer: true });
/**
 * Like {@link inline}, but null and empty give one row of nulls.
 * @example spark.sql('SELECT cast(NULL AS array<struct<a: int>>) AS s').select(inline_outer('s')) // [[null]]
 */
export const inline_outer = <Col extends ColumnOrName>(col: Col): ColumnFrom<'inline_outer', Col> =>
  invoke('inline_outer', col);
