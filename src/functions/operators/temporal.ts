// What `+ - * /` mean when a side is a date, a timestamp or an interval.
import type { Bound } from '../../plan/bound.js';
import type { Settings } from '../../settings/settings.js';
import {
  DATE,
  type DataType,
  DAY_TIME,
  DOUBLE,
  isAnsiInterval,
  isDatetime,
  isTimestamp,
  sameType,
  TIMESTAMP,
} from '../../types/data-type.js';
import { bindCall, castTo } from '../../expressions/bind.js';
import { mismatch, unexpectedType } from '../../expressions/checks.js';
import { callOf } from '../../expressions/evaluate.js';
import './interval-scaling.js';
import { WHOLE_DAYS } from './moments.js';

/** The call that an operator stands for, or `undefined` if it is plain arithmetic. */
export type TemporalForm = (left: Bound, right: Bound, settings: Settings) => Bound | undefined;

const isInterval = (type: DataType): boolean => isAnsiInterval(type) || type.kind === 'calendarInterval';

/** Whether adding the interval moves `moment`, and is not a sum of two intervals. */
function moves({ type: moment }: Bound, { type: span }: Bound): boolean {
  if (span.kind === 'yearMonth') return moment.kind === 'date' || isTimestamp(moment);
  return isInterval(span) && moment.kind !== span.kind && !(moment.kind === 'void' && span.kind === 'dayTime');
}

function shift(moment: Bound, span: Bound, isLater: boolean, settings: Settings): Bound {
  if (moment.type.kind === 'void') {
    const call = { name: isLater ? 'add' : 'subtract', args: [moment, span] };
    throw mismatch(call, 'CAST_WITHOUT_SUGGESTION', 'this NULL needs a type; cast it to a timestamp');
  }
  const apply = (start: Bound): Bound => bindCall(isLater ? '__later' : '__earlier', [start, span], settings);
  if (moment.type.kind !== 'date')
    return moment.type.kind === 'string' ? castTo(apply(moment), moment.type) : apply(moment);
  if (span.type.kind !== 'dayTime') return apply(moment);
  if (!sameType(span.type, WHOLE_DAYS)) return apply(castTo(moment, TIMESTAMP));
  const days = `extractansiintervaldays(${span.label})`;
  return { ...apply(moment), label: `date_add(${moment.label}, ${isLater ? days : `(- ${days})`})` };
}

export const temporalSum: TemporalForm = (left, right, settings) => {
  if (isDatetime(left.type) && right.type.kind === 'void') return shift(left, castTo(right, DAY_TIME), true, settings);
  if (isDatetime(right.type) && left.type.kind === 'void') return temporalSum(right, left, settings);
  if (moves(left, right)) return shift(left, right, true, settings);
  if (moves(right, left)) return shift(right, left, true, settings);
  const [date, days] = left.type.kind === 'date' ? [left, right] : [right, left];
  if (date.type.kind !== 'date') return undefined;
  // Spark reads a string here as a date, and then finds that two dates have no sum.
  return bindCall('date_add', [date, days.type.kind === 'string' ? castTo(days, DATE) : days], settings);
};

export const temporalDifference: TemporalForm = (left, right, settings) => {
  if (moves(left, right)) return shift(left, right, false, settings);
  const timestamp = [left.type, right.type].find(isTimestamp);
  if (timestamp) {
    const text = [left, right].findIndex((side) => side.type.kind === 'string');
    if (text >= 0 && !settings.ansi) throw unexpectedType(callOf('subtract', [left, right], settings), text, timestamp);
    const sides = [left, right].map((side, i) =>
      i === text || side.type.kind === 'date' ? castTo(side, timestamp) : side,
    );
    return bindCall('__time_between', sides, settings);
  }
  const isText = right.type.kind === 'string';
  if (
    right.type.kind === 'date' ||
    (left.type.kind === 'date' && (right.type.kind === 'void' || (isText && settings.ansi)))
  )
    return bindCall('__days_between', [left, right], settings);
  if (left.type.kind !== 'date') return undefined;
  return bindCall('date_sub', [left, isText ? castTo(right, DOUBLE) : right], settings);
};

export const temporalProduct: TemporalForm = (left, right, settings) => {
  const sides = isInterval(left.type) ? [left, right] : [right, left];
  return isInterval(sides[0].type) ? bindCall('__multiply_interval', sides, settings) : undefined;
};

export const temporalQuotient: TemporalForm = (left, right, settings) =>
  isInterval(left.type) ? bindCall('__divide_interval', [left, right], settings) : undefined;
