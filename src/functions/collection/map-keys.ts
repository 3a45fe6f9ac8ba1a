import { runtimeError } from '../../errors/errors.js';
import { containsType, type DataType, type MapType } from '../../types/data-type.js';
import { typeName } from '../../types/type-names.js';
import { textWriter } from '../../values/value-text.js';
import { allocate, sequenceOf } from '../../vector/allocate.js';
import { take } from '../../vector/gather.js';
import { fieldOf } from '../../vector/nested.js';
import { validityOf } from '../../vector/nulls.js';
import { valueAt } from '../../vector/read.js';
import {
  listVector,
  type ListVector,
  selectionOf,
  structVector,
  type Validity,
  type Vector,
} from '../../vector/vector.js';
import { mismatch } from '../../expressions/checks.js';
import type { Call, TypedCall } from '../../expressions/definition.js';
import { sessionZone } from '../../settings/settings.js';
import { keepElements } from './lists.js';
import { firstOccurrences, numberValues } from './search.js';

export const keysOf = (entries: Vector): Vector => fieldOf(entries, 0);
export const mapValuesOf = (entries: Vector): Vector => fieldOf(entries, 1);

export function checkKeyType(call: Call, type: DataType): void {
  if (containsType(type, ({ kind }) => kind === 'map' || kind === 'variant')) {
    throw mismatch(call, 'INVALID_MAP_KEY_TYPE', `a key cannot be ${typeName(type)}: it may hold no map or variant`);
  }
}

/** Maps from keys that are known to be present and distinct. */
export const mapsOf = (offsets: Int32Array, keys: Vector, values: Vector, valid: Validity = null): ListVector =>
  listVector(offsets, structVector(keys.length, [keys, values]), valid);

/** For the first entry of each key in a map, the place of the last. */
function lastOccurrences(offsets: Int32Array, ids: Int32Array, count: number): Int32Array {
  const last = sequenceOf(ids.length);
  const firstAt = allocate(Int32Array, count).fill(-1);
  for (let row = 0; row + 1 < offsets.length; row++) {
    for (let i = offsets[row]; i < offsets[row + 1]; i++) {
      if (firstAt[ids[i]] < offsets[row]) firstAt[ids[i]] = i;
      else last[firstAt[ids[i]]] = i;
    }
  }
  return last;
}

/** Maps from keys that may be null or repeat. Where the last of a key wins, it takes the place of the first. */
export function buildMaps(
  { type, settings }: TypedCall,
  { offsets, valid }: { offsets: Int32Array; valid: Validity },
  keys: Vector,
  values: Vector,
): ListVector {
  if (validityOf(keys)?.includes(0)) throw runtimeError('NULL_MAP_KEY', "A map's key cannot be null.");
  const keyType = (type as MapType).key;
  const { ids, count } = numberValues([keys], keyType);
  const firsts = firstOccurrences(offsets, ids[0], count);
  const repeat = firsts.indexOf(0);
  if (repeat < 0) return mapsOf(offsets, keys, values, valid);
  if (!settings.lastMapKeyWins) {
    const key = textWriter(keyType, () => sessionZone(settings), 'cast')(valueAt(keys, keyType, repeat));
    throw runtimeError(
      'DUPLICATED_MAP_KEY',
      `A map would have the key ${key} twice. To keep the last value, set spark.sql.mapKeyDedupPolicy to LAST_WIN.`,
    );
  }
  const winners = take(values, selectionOf(lastOccurrences(offsets, ids[0], count)));
  return keepElements(mapsOf(offsets, keys, winners, valid), firsts);
}
