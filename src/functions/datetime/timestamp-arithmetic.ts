import type { Column, ColumnOrName } from '../../column/column.js';
import { invoke, text } from '../../column/invoke.js';
import { argumentError } from '../../errors/errors.js';
import { BIGINT, STRING, TIMESTAMP } from '../../types/data-type.js';
import {
  civilFromDays,
  daysOfMicros,
  MICROS_PER_DAY,
  MICROS_PER_HOUR,
  MICROS_PER_MINUTE,
  MICROS_PER_SECOND,
  timeOfMicros,
} from '../../values/calendar.js';
import { shiftInstant, toLocal } from '../../values/time-zone.js';
import { zoneOf } from '../../expressions/cast/local-time.js';
import { requireConstant } from '../../expressions/checks.js';
import type { Call } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { givenZone } from '../../expressions/routines/zones.js';
import { Interval } from '../../kernels/assembly/routines/layout.js';
import { sessionZone } from '../../settings/settings.js';
import { checkedMicros } from './shared.js';

/** One of the two is zero. */
interface Unit {
  readonly months: bigint;
  readonly micros: bigint;
}

const inMicros = (micros: bigint): Unit => ({ months: 0n, micros });
const inMonths = (months: bigint): Unit => ({ months, micros: 0n });

const UNITS: Readonly<Record<string, Unit>> = {
  MICROSECOND: inMicros(1n),
  MILLISECOND: inMicros(1000n),
  SECOND: inMicros(MICROS_PER_SECOND),
  MINUTE: inMicros(MICROS_PER_MINUTE),
  HOUR: inMicros(MICROS_PER_HOUR),
  DAY: inMicros(MICROS_PER_DAY),
  WEEK: inMicros(7n * MICROS_PER_DAY),
  MONTH: inMonths(1n),
  QUARTER: inMonths(3n),
  YEAR: inMonths(12n),
};

function unitOf(call: Call): Unit {
  const word = String(requireConstant(call, 0)).toUpperCase();
  const unit = UNITS[word === 'DAYOFYEAR' && call.name === 'timestampadd' ? 'DAY' : word];
  if (unit) return unit;
  const problem = `${word} is no unit of ${call.name}. Use one of ${Object.keys(UNITS).join(', ')}.`;
  throw argumentError('INVALID_PARAMETER_VALUE.DATETIME_UNIT', problem);
}

defineScalar({
  name: 'timestampadd',
  parameters: [STRING, BIGINT, 'anyTimestamp'],
  returns: ({ types }) => types[2],
  prepare(call) {
    const unit = unitOf(call);
    const zone = zoneOf(call.type, call.settings);
    const checked = (micros: bigint): bigint => checkedMicros(micros, 'timestampadd', 'DATETIME_OVERFLOW');
    return (_: string, quantity: bigint, start: bigint) => {
      const [months, micros] = [quantity * unit.months, checked(quantity * unit.micros)];
      // Hours and less are exact time; days and more follow the calendar across a change of the clocks.
      if (months === 0n && unit.micros < MICROS_PER_DAY) return checked(start + micros);
      // Far too many months must fail before they lose digits as a double.
      checked(months * MICROS_PER_DAY);
      return checked(shiftInstant(start, Number(months), Number(micros / MICROS_PER_DAY), 0n, zone));
    };
  },
  routine(call) {
    const { months, micros } = unitOf(call);
    if (months === 0n && micros < MICROS_PER_DAY) return { name: 'addUnits', reads: [2, 1], given: [Number(micros)] };
    const interval = months ? [Interval.months, Number(months)] : [Interval.days, Number(micros / MICROS_PER_DAY)];
    return {
      name: 'shiftInstant',
      reads: [2, 1],
      given: [...givenZone(zoneOf(call.type, call.settings)), ...interval],
    };
  },
});
/**
 * Adds a number of units, from `MICROSECOND` to `YEAR`, to a timestamp.
 * @example timestamp_add('HOUR', lit(12), lit('2024-02-29 13:45:30')) // '2024-03-01 01:45:30'
 */
export const timestamp_add = (unit: string, quantity: ColumnOrName | number, ts: ColumnOrName): Column<Date | null> =>
  invoke('timestampadd', text(unit), quantity, ts);

/** A month is whole once the day of the month and the time of day are reached. */
function wholeMonths(start: bigint, end: bigint): bigint {
  const [from, to] = [daysOfMicros(start), daysOfMicros(end)];
  const direction = Math.sign(to - from);
  const fallsShort = direction * (timeOfMicros(end) - timeOfMicros(start)) < 0;
  const [first, last] = [civilFromDays(from), civilFromDays(fallsShort ? to - direction : to)];
  const months = (last.year - first.year) * 12 + last.month - first.month;
  return BigInt(months * 32 + last.day - first.day) / 32n;
}

defineScalar({
  name: 'timestampdiff',
  parameters: [STRING, TIMESTAMP, TIMESTAMP],
  returns: BIGINT,
  prepare(call) {
    const { months, micros } = unitOf(call);
    const zone = sessionZone(call.settings);
    return (_: string, startInstant: bigint, endInstant: bigint) => {
      const [start, end] = [toLocal(startInstant, zone), toLocal(endInstant, zone)];
      return months ? wholeMonths(start, end) / months : checkedMicros((end - start) / micros, 'timestampdiff');
    };
  },
  routine(call) {
    const { months, micros } = unitOf(call);
    if (months) return undefined;
    return { name: 'unitsBetween', reads: [1, 2], given: [...givenZone(sessionZone(call.settings)), Number(micros)] };
  },
});
/**
 * The whole units, from `MICROSECOND` to `YEAR`, between two timestamps on the session's wall clock.
 * @example timestamp_diff('HOUR', lit('2024-02-29'), lit('2024-02-29 13:45:30')) // 13
 */
export const timestamp_diff = (unit: string, start: ColumnOrName, end: ColumnOrName): Column<number | bigint | null> =>
  invoke('timestampdiff', text(unit), start, end);
