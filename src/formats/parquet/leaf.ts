import { type ArrowData, TypeId } from '../../arrow/arrow-data.js';
import { fixedValuesOf, uuidTextsOf } from '../../arrow/import-fixed.js';
import { type DataType, DATE, isIntegral, isTimestamp, VOID } from '../../types/data-type.js';
import { viewOf } from '../../values/byte.js';
import { MICROS_PER_DAY } from '../../values/calendar.js';
import { allocate, type FixedLayout, fixedLayoutOf } from '../../vector/allocate.js';
import { nullVector } from '../../vector/build.js';
import { decimalsFrom } from '../../vector/decimal-words.js';
import { flat } from '../../vector/gather.js';
import {
  type BytesVector,
  type FixedArray,
  type FixedVector,
  fixedVector,
  type Vector,
  wordsOf,
} from '../../vector/vector.js';
import { type Calendar, rebased } from './calendar.js';
import { Physical } from './footer.js';
import type { Leaf } from './schema.js';

const JULIAN_DAY_OF_EPOCH = 2_440_588;

/** The leaf as it is best read for a type, in the file's calendar. */
export function leafAs(leaf: Leaf, wanted: DataType, calendar: Calendar): Leaf {
  if (leaf.isUntyped) return { ...leaf, type: VOID };
  const isAkin = (type: DataType = VOID): boolean =>
    type.kind === wanted.kind || [isIntegral, isTimestamp].some((test) => test(type) && test(wanted));
  const chosen = { ...leaf, ...leaf.others?.find(({ type }) => isAkin(type)) };
  const { type = VOID } = chosen;
  if (type.kind === 'date' || (type.kind === 'int' && wanted.kind === 'date')) {
    return { ...chosen, type: DATE, rebase: calendar('datetime') };
  }
  if (wanted.kind !== 'timestamp' || !isTimestamp(type)) return chosen;
  return { ...chosen, type: wanted, rebase: calendar(leaf.physical === Physical.int96 ? 'int96' : 'datetime') };
}

/** Nanoseconds into the day, and then a Julian day. The sum may wrap, as it did when Spark wrote it. */
function microsOfInt96({ length, offsets, data }: BytesVector): BigInt64Array {
  const view = viewOf(data);
  const micros = allocate(BigInt64Array, length);
  for (let i = 0; i < length; i++) {
    if (offsets[i] === offsets[i + 1]) continue;
    const days = view.getInt32(offsets[i] + 8, true) - JULIAN_DAY_OF_EPOCH;
    micros[i] = BigInt(days) * MICROS_PER_DAY + view.getBigInt64(offsets[i], true) / 1000n;
  }
  return micros;
}

/** Big-endian integers of any length, as little-endian ones of 16 bytes. */
function decimalsOf({ length, offsets, data }: BytesVector): BigInt64Array {
  const decimals = allocate(BigInt64Array, 2 * length);
  const bytes = new Uint8Array(decimals.buffer, decimals.byteOffset, 16 * length);
  for (let i = 0; i < length; i++) {
    const last = offsets[i + 1] - 1;
    const size = last + 1 - offsets[i];
    const sign = size > 0 && data[offsets[i]] > 127 ? 255 : 0;
    for (let byte = 0; byte < 16; byte++) bytes[16 * i + byte] = byte < size ? data[last - byte] : sign;
  }
  return decimals;
}

/** Months, days and milliseconds. The format has no negative ones, but DuckDB writes the first two with a sign. */
function intervalsOf({ length, offsets, data }: BytesVector): BigInt64Array {
  const view = viewOf(data);
  const intervals = allocate(BigInt64Array, 2 * length);
  const words = wordsOf(intervals);
  for (let i = 0; i < length; i++) {
    if (offsets[i] === offsets[i + 1]) continue;
    words[4 * i] = view.getInt32(offsets[i], true);
    words[4 * i + 1] = view.getInt32(offsets[i] + 4, true);
    intervals[2 * i + 1] = BigInt(view.getUint32(offsets[i] + 8, true) * 1000);
  }
  return intervals;
}

const halvesOf = ({ offsets, data }: BytesVector): Int16Array =>
  Int16Array.from(offsets.subarray(0, -1), (at) => data[at] | (data[at + 1] << 8));

function fixedValuesIn({ physical, meaning }: Leaf, type: DataType, stored: FixedVector | BytesVector): FixedArray {
  let values: FixedArray;
  if (stored.kind === 'bytes') {
    if (physical === Physical.int96) return microsOfInt96(stored);
    if (type.kind === 'decimal') return decimalsFrom(wordsOf(decimalsOf(stored)), 4, type, stored.valid);
    if (type.kind !== 'float') return intervalsOf(stored);
    values = halvesOf(stored);
  } else {
    if (physical === Physical.boolean) return stored.values;
    const isNarrowClock = physical === Physical.int32 && meaning.unit !== undefined;
    values = isNarrowClock ? BigInt64Array.from(stored.values as Int32Array, BigInt) : stored.values;
  }
  const data = { type: meaning, offset: 0, length: stored.length, values } as unknown as ArrowData;
  return fixedValuesOf(data, type, stored.valid);
}

/** Values that are converted but for their calendar. */
export const inOurCalendar = ({ type = VOID, rebase }: Leaf, vector: Vector, path: string): Vector =>
  rebase ? rebased(vector, type, rebase, path) : vector;

/** Stored values as what they mean. */
export function leafVector(leaf: Leaf, stored: Vector, path: string): Vector {
  const { type = VOID, meaning } = leaf;
  if (type.kind === 'void') return nullVector(VOID, stored.length);
  if (meaning.typeId === TypeId.fixedSizeBinary) return uuidTextsOf(flat<BytesVector>(stored));
  if (type.kind === 'string' || type.kind === 'binary') return stored;
  const values = flat<FixedVector | BytesVector>(stored);
  const vector = fixedVector(
    fixedValuesIn(leaf, type, values),
    values.valid,
    (fixedLayoutOf(type) as FixedLayout).width,
  );
  return inOurCalendar(leaf, vector, path);
}
