import type { Column } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { sessionZone, type Settings } from '../../settings/settings.js';
import { DATE, STRING, TIMESTAMP, TIMESTAMP_NTZ } from '../../types/data-type.js';
import { instantToDays, toLocal } from '../../values/time-zone.js';
import { defineScalar } from '../../expressions/registry.js';

const startOfQuery = (settings: Settings): bigint => BigInt(settings.now) * 1000n;

defineScalar({
  name: 'current_date',
  aliases: ['curdate'],
  parameters: [],
  returns: DATE,
  label: () => 'current_date()',
  prepare:
    ({ settings }) =>
    () =>
      instantToDays(startOfQuery(settings), sessionZone(settings)),
});
/**
 * Today's date in the session's zone, the same all through a query.
 * @example current_date().equalTo(current_timestamp().cast('date')) // true
 */
export const current_date = (): Column<Date> => invoke('current_date');
/**
 * The same as {@link current_date}.
 * @example curdate().equalTo(current_date()) // true
 */
export const curdate = (): Column<Date> => invoke('curdate');

defineScalar({
  name: 'current_timestamp',
  aliases: ['now'],
  parameters: [],
  returns: TIMESTAMP,
  prepare:
    ({ settings }) =>
    () =>
      startOfQuery(settings),
});
/**
 * The instant at which the query began.
 * @example year(current_timestamp()).gt(2000) // true
 */
export const current_timestamp = (): Column<Date> => invoke('current_timestamp');
/**
 * The same as {@link current_timestamp}.
 * @example now().equalTo(current_timestamp()) // true
 */
export const now = (): Column<Date> => invoke('now');

defineScalar({
  name: 'localtimestamp',
  parameters: [],
  returns: TIMESTAMP_NTZ,
  prepare:
    ({ settings }) =>
    () =>
      toLocal(startOfQuery(settings), sessionZone(settings)),
});
/**
 * What a clock in the session's zone showed when the query began, as a `timestamp_ntz`.
 * @example localtimestamp().equalTo(now().cast('timestamp_ntz')) // true
 */
export const localtimestamp = (): Column<Date> => invoke('localtimestamp');

defineScalar({
  name: 'current_timezone',
  parameters: [],
  returns: STRING,
  prepare:
    ({ settings }) =>
    () =>
      sessionZone(settings),
});
/**
 * The session's zone, which `spark.sql.session.timeZone` sets.
 * @example current_timezone().equalTo(spark.conf.get('spark.sql.session.timeZone')) // true
 */
export const current_timezone = (): Column<string> => invoke('current_timezone');
