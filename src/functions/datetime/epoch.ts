import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke } from '../../column/invoke.js';
import { runtimeError } from '../../errors/errors.js';
import { BIGINT, DATE, INT, isFloating, isIntegral, TIMESTAMP } from '../../types/data-type.js';
import { floorDivide, MICROS_PER_SECOND } from '../../values/calendar.js';
import { rescale } from '../../values/decimal.js';
import { decimalText } from '../../values/number-text.js';
import { saturatedInteger } from '../../expressions/cast/from-number.js';
import type { Kernel } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { checkedMicros } from './shared.js';

/** For types that are stored alike. */
const unchanged =
  (): Kernel =>
  ([vector]) =>
    vector;

defineScalar({ name: 'unix_date', parameters: [DATE], strict: true, returns: INT, vector: unchanged });
/**
 * The days since 1970-01-01.
 * @example unix_date(lit('1970-02-01').cast('date')) // 31
 */
export const unix_date = (col: ColumnOrName): Column<number | null> => invoke('unix_date', col);

defineScalar({ name: 'date_from_unix_date', parameters: [INT], returns: DATE, vector: unchanged });
/**
 * The date a number of days after 1970-01-01.
 * @example date_from_unix_date(lit(31)) // '1970-02-01'
 */
export const date_from_unix_date = (days: ColumnOrName): Column<Date | null> => invoke('date_from_unix_date', days);

const FROM_TIMESTAMP = { parameters: ['anyTimestamp'], strict: true, returns: BIGINT } as const;

defineScalar({
  ...FROM_TIMESTAMP,
  name: 'unix_seconds',
  value: (micros: bigint) => floorDivide(micros, MICROS_PER_SECOND),
  routine: () => ({ name: 'microsToCount', given: [1e6] }),
});
/**
 * The seconds since 1970 began in UTC, rounded down.
 * @example unix_seconds(lit('1970-01-01 00:00:01.5Z').cast('timestamp')) // 1
 */
export const unix_seconds = (col: ColumnOrName): Column<number | bigint | null> => invoke('unix_seconds', col);

defineScalar({
  ...FROM_TIMESTAMP,
  name: 'unix_millis',
  value: (micros: bigint) => floorDivide(micros, 1000n),
  routine: () => ({ name: 'microsToCount', given: [1000] }),
});
/**
 * The milliseconds since 1970 began in UTC, rounded down.
 * @example unix_millis(lit('1970-01-01 00:00:01.5Z').cast('timestamp')) // 1500
 */
export const unix_millis = (col: ColumnOrName): Column<number | bigint | null> => invoke('unix_millis', col);

defineScalar({ ...FROM_TIMESTAMP, name: 'unix_micros', vector: unchanged });
/**
 * The microseconds since 1970 began in UTC.
 * @example unix_micros(lit('1970-01-01 00:00:01.5Z').cast('timestamp')) // 1500000
 */
export const unix_micros = (col: ColumnOrName): Column<number | bigint | null> => invoke('unix_micros', col);

defineScalar({
  name: 'timestamp_seconds',
  parameters: ['numeric'],
  strict: true,
  returns: TIMESTAMP,
  nullable: ({ args: [arg] }) => arg.nullable || isFloating(arg.type),
  prepare({ types: [type] }) {
    if (isFloating(type))
      return (seconds: number) => (Number.isFinite(seconds) ? saturatedInteger(seconds * 1e6) : null);
    const scale = type.kind === 'decimal' ? type.scale : 0;
    return (seconds: number | bigint) => {
      const digits = BigInt(seconds);
      const micros = rescale(digits, scale, 6);
      if (rescale(micros, 6, scale) === digits) return checkedMicros(micros, 'timestamp_seconds', 'DATETIME_OVERFLOW');
      throw runtimeError(
        'ARITHMETIC_OVERFLOW',
        `${decimalText(digits, scale)} seconds is finer than a microsecond. Round it first.`,
      );
    };
  },
  routine: ({ types }) => (isIntegral(types[0]) ? { name: 'countToMicros', given: [1e6] } : undefined),
});
/**
 * The timestamp a number of seconds after 1970 began in UTC.
 * @example unix_millis(timestamp_seconds(lit(1.5))) // 1500
 */
export const timestamp_seconds = (col: ColumnOrName): Column<Date | null> => invoke('timestamp_seconds', col);

function defineFromCount(name: string, microsEach: bigint): void {
  const value = (count: number | bigint): bigint =>
    checkedMicros(BigInt(count) * microsEach, name, 'DATETIME_OVERFLOW');
  defineScalar({
    name,
    parameters: ['integral'],
    strict: true,
    returns: TIMESTAMP,
    value,
    routine: () => ({ name: 'countToMicros', given: [Number(microsEach)] }),
  });
}

defineFromCount('timestamp_millis', 1000n);
/**
 * The timestamp a number of milliseconds after 1970 began in UTC.
 * @example unix_seconds(timestamp_millis(lit(2000))) // 2
 */
export const timestamp_millis = (col: ColumnOrName): Column<Date | null> => invoke('timestamp_millis', col);

defineFromCount('timestamp_micros', 1n);
/**
 * The timestamp a number of microseconds after 1970 began in UTC.
 * @example unix_millis(timestamp_micros(lit(2000))) // 2
 */
export const timestamp_micros = (col: ColumnOrName): Column<Date | null> => invoke('timestamp_micros', col);
