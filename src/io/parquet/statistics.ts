import type { ScanFilter } from '../../plan/source.js';
import { BINARY, type DataType, isFloating } from '../../types/data-type.js';
import { encodeUtf8 } from '../../values/utf8.js';
import type { Value } from '../../values/value.js';
import { valuesOf } from '../../vector/read.js';
import type { Conversion } from '../conform.js';
import { passes } from '../partitions.js';
import { type ColumnChunk, Physical, type RowGroup } from './footer.js';
import { leafVector } from './leaf.js';
import type { Leaf } from './schema.js';

/** The older pair of bounds was ordered as signed, which is right only for signed integers. */
function boundsOf({ statistics = {} }: ColumnChunk, { physical, meaning }: Leaf): (Uint8Array | undefined)[] {
  const { min, max, signedMin, signedMax } = statistics;
  const isSigned = (physical === Physical.int32 || physical === Physical.int64) && meaning.isSigned !== false;
  if (physical === Physical.int96) return [];
  return isSigned ? [min ?? signedMin, max ?? signedMax] : [min, max];
}

/**
 * Tells whether any row of a row group may pass a filter on a column. `convert` gives the leaf's values the
 * column's type.
 */
export function rowGroupTest(
  leaf: Leaf,
  type: DataType,
  convert: Conversion,
  filter: ScanFilter,
): (group: RowGroup) => boolean {
  const { operator } = filter;
  // A writer may cut a bound inside a character, so text is compared as bytes.
  const ordered = type.kind === 'string' ? BINARY : type;
  const values = type.kind === 'string' ? filter.values.map((text) => encodeUtf8(text as string)) : filter.values;

  function valueOf(data: Uint8Array | undefined): Value {
    if (!data || (leaf.width > 0 && data.length !== leaf.width)) return null;
    const vector = leafVector(leaf, { length: 1, valid: null, data, offsets: Int32Array.of(0, data.length) });
    const [value] = valuesOf(convert(vector), ordered);
    return Number.isNaN(value) ? null : value;
  }

  return ({ rows, columns }) => {
    const column = columns[leaf.column];
    const nullCount = column.statistics?.nullCount;
    if (operator === 'isnull') return nullCount !== 0;
    if (nullCount === rows) return false;
    if (operator === 'isnotnull') return true;
    const [min = null, max = null] = boundsOf(column, leaf).map(valueOf);
    const holds = (bound: Value, test: ScanFilter['operator'], value: Value): boolean =>
      bound === null || passes(bound, ordered, { ...filter, operator: test, values: [value] });
    // NaN is the greatest number in Spark, and statistics leave it out.
    const top = isFloating(type) ? null : max;
    return values.some((value) => {
      if (operator === '=' || operator === 'in') {
        return holds(min, '<=', value) && holds(Number.isNaN(value) ? top : max, '>=', value);
      }
      return holds(operator[0] === '<' ? min : top, operator, value);
    });
  };
}
