import { SparkError } from '../../errors/errors.js';
import { passes, type ScanFilter } from '../../plan/source.js';
import { BINARY, type DataType, isFloating } from '../../types/data-type.js';
import { encodeUtf8 } from '../../values/utf8.js';
import type { Value } from '../../values/value.js';
import { valuesOf } from '../../vector/read.js';
import { bytesVector } from '../../vector/vector.js';
import type { Conversion } from '../conform.js';
import { boundSurvives } from './calendar.js';
import { type ColumnChunk, Physical, type RowGroup } from './footer.js';
import { leafVector } from './leaf.js';
import type { Leaf } from './schema.js';
import { plainReader } from './values.js';

/** The older pair of bounds was ordered as signed, which is right only for signed integers. */
export function boundsOf(
  { statistics = {} }: ColumnChunk,
  { physical, meaning, isOrdered }: Leaf,
): (Uint8Array | undefined)[] {
  const { min, max, signedMin, signedMax } = statistics;
  const isSigned = (physical === Physical.int32 || physical === Physical.int64) && meaning.isSigned !== false;
  if (!isOrdered) return [];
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
    const stored =
      leaf.width > 0 ? plainReader(leaf, data)(1, Infinity).vector : bytesVector(Int32Array.of(0, data.length), data);
    try {
      const vector = leafVector({ ...leaf, rebase: undefined }, stored, '');
      if (leaf.rebase?.zone && !boundSurvives(valuesOf<number | bigint>(vector, leaf.type ?? type)[0])) return null;
      const [value] = valuesOf(convert(vector), ordered);
      return Number.isNaN(value) ? null : value;
    } catch (error) {
      // A bound that the column's type cannot hold rules nothing out.
      if (error instanceof SparkError) return null;
      throw error;
    }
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
