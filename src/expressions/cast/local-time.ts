import { sessionZone, type Settings } from '../../settings/settings.js';
import type { DataType } from '../../types/data-type.js';
import { SECONDS_PER_DAY } from '../../values/calendar.js';
import { zoneRules } from '../../values/time-zone.js';
import { allocate } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import { fixedVector, type FixedVector, type Vector, wordsOf } from '../../vector/vector.js';

const WORD = 2 ** 32;

/** The zone whose clock shows a value. A timestamp_ntz is stored as if it were in UTC. */
export const zoneOf = (type: DataType, settings: Settings): string =>
  type.kind === 'timestamp_ntz' ? 'UTC' : sessionZone(settings);

/** The whole seconds in a row of 64-bit microseconds. Long division a word at a time stays exact in doubles. */
export function secondsAt(words: Int32Array, row: number): number {
  const high = Math.floor(words[2 * row + 1] / 1e6);
  const rest = (words[2 * row + 1] - high * 1e6) * WORD + (words[2 * row] >>> 0);
  return high * WORD + Math.floor(rest / 1e6);
}

/** The microseconds that a row has beyond its whole `seconds`. */
export const microAt = (words: Int32Array, row: number, seconds: number): number =>
  (words[2 * row] - Math.imul(seconds, 1e6)) | 0;

/** The low word is exact, so rounding mends what the product loses in a double. */
export function setMicros(words: Int32Array, row: number, seconds: number, micro: number): void {
  const low = (Math.imul(seconds, 1e6) + micro) >>> 0;
  words[2 * row] = low;
  words[2 * row + 1] = Math.round((seconds * 1e6 + micro - low) / WORD);
}

/** An int for each timestamp, worked out from the whole seconds since 1970 that a clock in the zone shows. */
export function mapLocalSeconds(timestamps: Vector, zone: string, change: (seconds: number) => number): Vector {
  const { values, valid, length } = flat<FixedVector>(timestamps);
  const words = wordsOf(values);
  const offsetAt = zoneRules(zone);
  const result = allocate(Int32Array, length);
  for (let i = 0; i < length; i++) {
    if (valid && !valid[i]) continue;
    const seconds = secondsAt(words, i);
    result[i] = change(seconds + offsetAt(seconds));
  }
  return fixedVector(result, valid);
}

export const datesOf = (timestamps: Vector, zone: string): Vector =>
  mapLocalSeconds(timestamps, zone, (seconds) => Math.floor(seconds / SECONDS_PER_DAY));
