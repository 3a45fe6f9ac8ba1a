import { sessionZone, type Settings } from '../../settings/settings.js';
import { type DataType, isFloating, isIntegral, isTimestamp } from '../../types/data-type.js';
import { fixedLayoutOf } from '../../vector/allocate.js';
import type { Routine } from '../routines/routine.js';
import { givenZone } from '../routines/zones.js';
import { zoneOf } from './local-time.js';

function fromText(to: DataType, settings: Settings): Routine | undefined {
  if (isIntegral(to)) return { name: 'textToInteger', given: [8 * (fixedLayoutOf(to)?.width ?? 0)] };
  if (isFloating(to)) return { name: 'textToFloating', given: [to.kind === 'double'] };
  if (to.kind === 'decimal') return { name: 'textToDecimal', given: [to.precision, to.scale] };
  if (to.kind === 'date') return { name: 'textToDate' };
  if (!isTimestamp(to)) return undefined;
  return { name: 'textToTimestamp', given: [...givenZone(zoneOf(to, settings)), to.kind === 'timestamp'] };
}

function toText(from: DataType, settings: Settings): Routine | undefined {
  if (isIntegral(from)) return { name: 'integerToText' };
  if (isFloating(from)) return { name: 'floatingToText', given: [from.kind === 'double'] };
  if (from.kind === 'decimal') return from.scale < 0 ? undefined : { name: 'decimalToText', given: [from.scale] };
  if (from.kind === 'date') return { name: 'dateToText' };
  return isTimestamp(from) ? { name: 'timestampToText', given: givenZone(zoneOf(from, settings)) } : undefined;
}

/** The routine of a cast from text, to text, or of dates and timestamps. The values that it takes cast alike in every mode. */
export function castRoutine(from: DataType, to: DataType, settings: Settings): Routine | undefined {
  if (from.kind === 'string') return fromText(to, settings);
  if (to.kind === 'string') return toText(from, settings);
  if (from.kind === 'date' && isTimestamp(to)) return { name: 'dateToInstant', given: givenZone(zoneOf(to, settings)) };
  if (isIntegral(from) && to.kind === 'timestamp') return { name: 'countToMicros', given: [1e6] };
  if (from.kind === 'timestamp' && to.kind === 'bigint') return { name: 'microsToCount', given: [1e6] };
  if (!isTimestamp(from)) return undefined;
  if (to.kind === 'date') return { name: 'instantToDate', given: givenZone(zoneOf(from, settings)) };
  if (!isTimestamp(to)) return undefined;
  return {
    name: to.kind === 'timestamp' ? 'localToInstant' : 'instantToLocal',
    given: givenZone(sessionZone(settings)),
  };
}
