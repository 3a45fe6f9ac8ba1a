import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { BIGINT, STRING, TIMESTAMP } from '../../types/data-type.js';
import { MICROS_PER_SECOND } from '../../values/calendar.js';
import { patternWriter } from '../../values/datetime-pattern-write.js';
import type { Call } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { sessionZone } from '../../settings/settings.js';
import { writingRoutine } from './pattern-routine.js';
import { byPattern, DEFAULT_PATTERN, DEFAULT_PATTERN_ARGUMENT } from './shared.js';

function formatter(call: Call): (instant: bigint, pattern: string) => string {
  const writerFor = byPattern((pattern) => patternWriter(pattern, TIMESTAMP, sessionZone(call.settings)));
  return (instant, pattern) => writerFor(pattern)(instant);
}

defineScalar({
  name: 'date_format',
  parameters: [TIMESTAMP, STRING],
  returns: STRING,
  prepare: formatter,
  routine: writingRoutine,
});
/**
 * Writes a date or a timestamp by one of Spark's datetime patterns.
 * @example date_format(lit('2024-02-29 13:45:30'), 'EEE d MMM yyyy, h:mm a') // 'Thu 29 Feb 2024, 1:45 PM'
 */
export const date_format = (date: ColumnOrName, format: Column | string): Column<string | null> =>
  invoke('date_format', date, text(format));

defineScalar({
  name: 'from_unixtime',
  parameters: [BIGINT, STRING],
  defaults: [DEFAULT_PATTERN_ARGUMENT],
  returns: STRING,
  nullable: true,
  prepare(call) {
    const format = formatter(call);
    return (seconds: bigint, pattern: string) => format(BigInt.asIntN(64, seconds * MICROS_PER_SECOND), pattern);
  },
  routine: (call) => writingRoutine(call, true),
});
/**
 * Writes seconds since 1970 as a time in the session's zone.
 * @example from_unixtime(lit(1000000000), 'yyyy-MM') // '2001-09'
 */
export const from_unixtime = (
  timestamp: ColumnOrName,
  format: Column | string = DEFAULT_PATTERN,
): Column<string | null> => invoke('from_unixtime', timestamp, text(format));
