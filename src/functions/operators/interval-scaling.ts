import { runtimeError } from '../../errors/errors.js';
import { CALENDAR_INTERVAL, DAY_TIME, DOUBLE, isFloating, YEAR_MONTH } from '../../types/data-type.js';
import { MICROS_PER_DAY } from '../../values/calendar.js';
import { divideRounded, powerOfTen } from '../../values/decimal.js';
import type { CalendarInterval } from '../../values/value.js';
import type { RowFunction, TypedCall } from '../../expressions/definition.js';
import { defineScalar } from '../../expressions/registry.js';
import { DIVIDE, MULTIPLY, type Operation } from './operations.js';
import { narrowing, overflow, saturated } from './overflow.js';

type Amount = number | bigint;

/** Months and microseconds are whole, so the result is rounded, with ties away from zero. */
function scaleAnsiInterval({ type, types: [, factorType] }: TypedCall, operation: Operation): RowFunction {
  const narrow = narrowing(type, 'ansi', () =>
    overflow(type, 'INTERVAL_ARITHMETIC_OVERFLOW.WITH_SUGGESTION', operation.lenient),
  );
  if (isFloating(factorType)) {
    return (span: Amount, factor: number) => {
      const scaled = operation.real(Number(span), factor);
      if (!Number.isFinite(scaled)) throw overflow(type);
      return narrow(BigInt(Math.sign(scaled) * Math.round(Math.abs(scaled))));
    };
  }
  const unit = powerOfTen(factorType.kind === 'decimal' ? factorType.scale : 0);
  return operation === MULTIPLY
    ? (span: Amount, factor: Amount) => narrow(divideRounded(BigInt(span) * BigInt(factor), unit))
    : (span: Amount, divisor: Amount) => narrow(divideRounded(BigInt(span) * unit, BigInt(divisor)));
}

/** A fraction of a month is dropped, and a fraction of a day becomes microseconds. */
function scaleCalendarInterval({ settings }: TypedCall, { real }: Operation): RowFunction {
  const whole = (value: number): number => {
    if (settings.ansi && (value >= 2 ** 31 || value <= -(2 ** 31) - 1)) throw overflow(CALENDAR_INTERVAL);
    return Number(saturated(value, 32));
  };
  return (span: CalendarInterval, factor: number) => {
    const days = real(span.days, factor);
    const micros = real(Number(span.micros), factor) + Number(MICROS_PER_DAY) * (days - whole(days));
    return { months: whole(real(span.months, factor)), days: whole(days), micros: saturated(Math.round(micros), 64) };
  };
}

for (const operation of [MULTIPLY, DIVIDE]) {
  defineScalar({
    name: `__${operation.name}_interval`,
    parameters: ['any', 'numeric'],
    coerce: ({ types }) => [undefined, types[0].kind === 'calendarInterval' ? DOUBLE : undefined],
    label: ([span, factor], { types }) =>
      types[0].kind === 'calendarInterval'
        ? `${operation.name}_interval(${span}, ${factor})`
        : `(${span} ${operation.symbol} ${factor})`,
    returns: ({ types: [type] }) =>
      type.kind === 'dayTime' ? DAY_TIME : type.kind === 'yearMonth' ? YEAR_MONTH : type,
    nullable: ({ args, types }) => types[0].kind === 'calendarInterval' || args.some((arg) => arg.nullable),
    prepare(call) {
      const isCalendar = call.type.kind === 'calendarInterval';
      const scale = (isCalendar ? scaleCalendarInterval : scaleAnsiInterval)(call, operation);
      if (operation === MULTIPLY) return scale;
      return (span: never, divisor: Amount) => {
        if (Number(divisor) !== 0) return scale(span, divisor as never);
        if (isCalendar && !call.settings.ansi) return null;
        throw runtimeError('INTERVAL_DIVIDED_BY_ZERO', 'The divisor is zero. To get null, use try_divide.');
      };
    },
  });
}
