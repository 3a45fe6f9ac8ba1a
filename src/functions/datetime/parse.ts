import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { runtimeError } from '../../errors/errors.js';
import { BIGINT, type DataType, isTimestamp, DATE, STRING, TIMESTAMP, TIMESTAMP_NTZ } from '../../types/data-type.js';
import type { Parameter } from '../../types/parameters.js';
import { MICROS_PER_SECOND } from '../../values/calendar.js';
import { patternReader } from '../../values/datetime-pattern-read.js';
import { daysToInstant } from '../../values/time-zone.js';

import { castIsNullable } from '../../expressions/cast/rules.js';
import { castKernel } from '../cast/cast.js';
import { bindCall, castTo } from '../../expressions/bind.js';
import type { Call, ScalarDefinition } from '../../expressions/definition.js';
import { defineRewrite, defineScalar } from '../../expressions/registry.js';
import { sessionZone } from '../../settings/settings.js';
import { readingRoutine } from './pattern-routine.js';
import { byPattern, DEFAULT_PATTERN, DEFAULT_PATTERN_ARGUMENT } from './shared.js';

const TEXT_OR_DATETIME: Parameter[] = [STRING, DATE, TIMESTAMP, TIMESTAMP_NTZ];

type Source = string | number | bigint | null;

/** Reads text by a pattern. Dates and timestamps need none, and ignore it. */
function microsReader(
  call: Call,
  type: DataType,
  isTry: boolean,
): (source: Source, pattern: string | null) => bigint | null {
  const zone = sessionZone(call.settings);
  if (call.types[0].kind !== 'string') {
    return (source) => (typeof source === 'number' ? daysToInstant(source, zone) : (source as bigint | null));
  }
  const readerFor = byPattern((pattern) => patternReader(pattern, type, zone, type.kind === 'timestamp'));
  return (source, pattern) => {
    if (source === null || pattern === null) return null;
    const micros = readerFor(pattern)(source as string) as bigint | undefined;
    if (micros !== undefined || isTry || !call.settings.ansi) return micros ?? null;
    throw runtimeError(
      'CANNOT_PARSE_TIMESTAMP',
      `'${source}' is not a valid time in the pattern '${pattern}'. Use try_to_timestamp or try_to_date to get null.`,
    );
  };
}

const readsByPattern = (isTry: boolean) =>
  ({
    parameters: [TEXT_OR_DATETIME, STRING],
    nullable: ({ args, settings }) => isTry || !settings.ansi || args.some((arg) => arg.nullable),
    acceptsNulls: true,
  }) satisfies Partial<ScalarDefinition>;

/** Without a pattern, each of these functions is a cast. */
function defineConversion(name: string, type: DataType): void {
  const isTry = name.startsWith('try_');
  const parsed = type.kind === 'date' ? TIMESTAMP : type;
  defineScalar({
    ...readsByPattern(isTry),
    name: `__${name}`,
    returns: parsed,
    prepare: (call) => microsReader(call, parsed, isTry),
    routine: (call) => readingRoutine(call, parsed.kind === 'timestamp' ? sessionZone(call.settings) : undefined),
  });
  defineScalar({
    name: `__${name}_as_cast`,
    parameters: ['any'],
    returns: type,
    nullable: ({ args: [source] }) => source.nullable || castIsNullable(source.type, type),
    vector: (call) => castKernel(call, isTry),
  });
  defineRewrite({
    name,
    parameters: [type.kind === 'timestamp' ? [...TEXT_OR_DATETIME, 'numeric'] : TEXT_OR_DATETIME, STRING],
    required: 1,
    rewrite: ({ args, settings }) =>
      castTo(bindCall(args.length === 1 ? `__${name}_as_cast` : `__${name}`, args, settings), type),
  });
}

defineConversion('to_date', DATE);
/**
 * Reads a date by a datetime pattern, or as a cast does if there is none.
 * @example to_date(lit('29/02/2024'), 'dd/MM/yyyy') // '2024-02-29'
 */
export const to_date = (col: ColumnOrName, format?: Column | string): Column<Date | null> =>
  invoke('to_date', col, text(format));

defineConversion('try_to_date', DATE);
/**
 * Like {@link to_date}, but bad text gives null.
 * @example try_to_date(lit('2023-02-29')) // null
 */
export const try_to_date = (col: ColumnOrName, format?: Column | string): Column<Date | null> =>
  invoke('try_to_date', col, text(format));

defineConversion('to_timestamp', TIMESTAMP);
/**
 * Reads a timestamp by a datetime pattern, or as a cast does if there is none.
 * @example to_timestamp(lit('29.2.24 1 PM'), 'd.M.yy h a') // '2024-02-29 13:00:00'
 */
export const to_timestamp = (col: ColumnOrName, format?: Column | string): Column<Date | null> =>
  invoke('to_timestamp', col, text(format));

defineConversion('try_to_timestamp', TIMESTAMP);
/**
 * Like {@link to_timestamp}, but bad text gives null. The pattern is a column, so wrap it in `lit`.
 * @example try_to_timestamp(lit('noon'), lit('HH:mm')) // null
 */
export const try_to_timestamp = (col: ColumnOrName, format?: ColumnOrName): Column<Date | null> =>
  invoke('try_to_timestamp', col, format);

defineConversion('to_timestamp_ltz', TIMESTAMP);
/**
 * Like {@link to_timestamp}, with the pattern as a column.
 * @example to_timestamp_ltz(lit('2024'), lit('yyyy')) // '2024-01-01 00:00:00'
 */
export const to_timestamp_ltz = (timestamp: ColumnOrName, format?: ColumnOrName): Column<Date | null> =>
  invoke('to_timestamp_ltz', timestamp, format);

defineConversion('to_timestamp_ntz', TIMESTAMP_NTZ);
/**
 * Reads a wall-clock time that belongs to no zone.
 * @example to_timestamp_ntz(lit('2024-02-29T13:45')) // '2024-02-29 13:45:00'
 */
export const to_timestamp_ntz = (timestamp: ColumnOrName, format?: ColumnOrName): Column<Date | null> =>
  invoke('to_timestamp_ntz', timestamp, format);

defineScalar({
  ...readsByPattern(false),
  name: 'to_unix_timestamp',
  defaults: [DEFAULT_PATTERN_ARGUMENT],
  returns: BIGINT,
  prepare(call) {
    const read = microsReader(call, TIMESTAMP, false);
    return (source: Source, pattern: string | null) => {
      const micros = read(source, pattern);
      return micros && micros / MICROS_PER_SECOND;
    };
  },
  routine(call) {
    if (!isTimestamp(call.types[0])) return readingRoutine(call, sessionZone(call.settings), true);
    return { name: 'microsToCount', reads: [0], given: [1e6] };
  },
});
/**
 * The seconds since 1970 of a date, a timestamp or text. The pattern is a column.
 * @example to_unix_timestamp(lit('1970-01-02 Z'), lit('yyyy-MM-dd X')) // 86400
 */
export const to_unix_timestamp = (timestamp: ColumnOrName, format?: ColumnOrName): Column<number | bigint | null> =>
  invoke('to_unix_timestamp', timestamp, format);

defineRewrite({
  name: 'unix_timestamp',
  parameters: [TEXT_OR_DATETIME, STRING],
  required: 0,
  label: ([source = 'current_timestamp()', pattern = DEFAULT_PATTERN]) => `unix_timestamp(${source}, ${pattern})`,
  rewrite: ({ args, settings }) =>
    bindCall('to_unix_timestamp', args.length ? args : [bindCall('current_timestamp', [], settings)], settings),
});
/**
 * The seconds since 1970 of a date, a timestamp or text, or of the present if there is no argument.
 * @example unix_timestamp(lit('1970-01-02 Z'), 'yyyy-MM-dd X') // 86400
 */
export const unix_timestamp = (
  timestamp?: ColumnOrName,
  format: Column | string = DEFAULT_PATTERN,
): Column<number | bigint | null> =>
  timestamp === undefined ? invoke('unix_timestamp') : invoke('unix_timestamp', timestamp, text(format));
