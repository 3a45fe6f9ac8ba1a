import type { Settings } from '../../settings/settings.js';
import type { DataType } from '../../types/data-type.js';
import { SECONDS_PER_DAY } from '../../values/calendar.js';
import { zoneRules } from '../../values/time-zone.js';
import { allocate } from '../../vector/allocate.js';
import { flat } from '../../vector/gather.js';
import { fixedVector, type FixedVector, type Vector, wordsOf } from '../../vector/vector.js';

const WORD = 2 ** 32;

/** The zone whose clock shows a value. A timestamp_ntz is stored as if it were in UTC. */
export const zoneOf = (type: DataType, settings: Settings): string =>
  type.kind === 'timestamp_ntz' ? 'UTC' : settings.timeZone;

/** An int for each timestamp, worked out from the whole seconds since 1970 that a clock in the zone shows. */
export function mapLocalSeconds(timestamps: Vector, zone: string, change: (seconds: number) => number): Vector {
  const { values, valid, length } = flat<FixedVector>(timestamps);
  const words = wordsOf(values);
  const offsetAt = zoneRules(zone);
  const result = allocate(Int32Array, length);
  for (let i = 0; i < length; i++) {
    if (valid && !valid[i]) continue;
    // Long division by a million, a word at a time, stays within what a double holds exactly.
    const high = Math.floor(words[2 * i + 1] / 1e6);
    const rest = (words[2 * i + 1] - high * 1e6) * WORD + (words[2 * i] >>> 0);
    const seconds = high * WORD + Math.floor(rest / 1e6);
    result[i] = change(seconds + offsetAt(seconds));
  }
  return fixedVector(result, valid);
}

export const datesOf = (timestamps: Vector, zone: string): Vector =>
  mapLocalSeconds(timestamps, zone, (seconds) => Math.floor(seconds / SECONDS_PER_DAY));
