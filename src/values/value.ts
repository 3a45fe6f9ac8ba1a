export interface CalendarInterval {
  readonly months: number;
  readonly days: number;
  readonly micros: bigint;
}

/**
 * One SQL value inside the engine. Its type is always known from outside.
 *
 * | Type | Value |
 * | --- | --- |
 * | tinyint, smallint, int, float, double | `number` |
 * | string | `string`, which keeps bytes that are not UTF-8 as `exact-text.ts` says |
 * | date, year-month interval | `number` of days since 1970, of months |
 * | bigint, decimal | `bigint`; a decimal is its digits without the point |
 * | timestamp, timestamp_ntz, day-time interval | `bigint` of microseconds |
 * | binary, variant | `Uint8Array` |
 * | array, struct | an array of elements, of fields |
 * | map | an array of `[key, value]` |
 */
export type Value = null | boolean | number | bigint | string | Uint8Array | CalendarInterval | readonly Value[];
