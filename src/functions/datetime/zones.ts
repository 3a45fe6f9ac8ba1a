import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { STRING, TIMESTAMP, TIMESTAMP_NTZ } from '../../types/data-type.js';
import { toInstant, toLocal } from '../../values/time-zone.js';
import { bindCall } from '../../expressions/bind.js';
import { defineRewrite, defineScalar } from '../../expressions/registry.js';
import type { Call } from '../../expressions/definition.js';
import type { Routine } from '../../expressions/routines/routine.js';
import { givenZone } from '../../expressions/routines/zones.js';

/** A `routine` hook for a shift by the zone in the second argument. */
const inConstantZone =
  (name: string) =>
  (call: Call): Routine | undefined => {
    const zone = call.constant(1);
    return typeof zone === 'string' ? { name, reads: [0], given: givenZone(zone) } : undefined;
  };

defineScalar({
  name: 'from_utc_timestamp',
  parameters: [TIMESTAMP, STRING],
  returns: TIMESTAMP,
  value: toLocal,
  routine: inConstantZone('instantToLocal'),
});
/**
 * Takes a timestamp as a time in UTC, and gives what clocks in `tz` show then.
 * @example from_utc_timestamp(lit('2024-02-29 13:45:30'), 'Asia/Tokyo') // '2024-02-29 22:45:30'
 */
export const from_utc_timestamp = (timestamp: ColumnOrName, tz: Column | string): Column<Date | null> =>
  invoke('from_utc_timestamp', timestamp, text(tz));

defineScalar({
  name: 'to_utc_timestamp',
  parameters: [TIMESTAMP, STRING],
  returns: TIMESTAMP,
  value: toInstant,
  routine: inConstantZone('localToInstant'),
});
/**
 * Takes a timestamp as a time in `tz`, and gives what clocks in UTC show then.
 * @example to_utc_timestamp(lit('2024-02-29 13:45:30'), '+02:00') // '2024-02-29 11:45:30'
 */
export const to_utc_timestamp = (timestamp: ColumnOrName, tz: Column | string): Column<Date | null> =>
  invoke('to_utc_timestamp', timestamp, text(tz));

defineScalar({
  name: '__convert_timezone',
  parameters: [STRING, STRING, TIMESTAMP_NTZ],
  returns: TIMESTAMP_NTZ,
  value: (source: string, target: string, local: bigint) => toLocal(toInstant(local, source), target),
});

defineRewrite({
  name: 'convert_timezone',
  parameters: ['any', 'any', 'any'],
  required: 2,
  label: (labels) => `convert_timezone(${labels.length < 3 ? 'current_timezone(), ' : ''}${labels.join(', ')})`,
  rewrite({ args, settings }) {
    const source = args.length < 3 ? [bindCall('current_timezone', [], settings)] : [];
    return bindCall('__convert_timezone', [...source, ...args], settings);
  },
});
/**
 * Moves a wall-clock time from one zone to another. A null `sourceTz` stands for the session's zone.
 * @example convert_timezone(lit('UTC'), lit('Asia/Tokyo'), lit('2024-02-29 13:45:30')) // '2024-02-29 22:45:30'
 */
export function convert_timezone(
  sourceTz: ColumnOrName | null | undefined,
  targetTz: ColumnOrName,
  sourceTs: ColumnOrName,
): Column<Date | null> {
  return invoke('convert_timezone', ...(sourceTz ? [sourceTz] : []), targetTz, sourceTs);
}
