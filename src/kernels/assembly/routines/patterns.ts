// Reading and writing by a datetime pattern, which comes as `count` steps and the names that they refer to.
import { Byte } from '../../../values/byte.js';
import { daysFromCivil, NO_DATE, pairAt } from '../text/datetimes.js';
import { isDigit, powerOfTen } from '../text/numbers.js';
import { eightDigits } from '../text-write/digits.js';
import { fieldOf, MICROS_PER_DAY, MICROS_PER_SECOND, takeTimeApart, toInstant, toLocal, useZone } from './calendar.js';
import { Field, PatternStep } from './layout.js';
import {
  decline,
  eachText,
  eachValue,
  endOf,
  first,
  fourth,
  given,
  hasRoom,
  longOf,
  second,
  startOf,
  third,
  wordAt,
} from './rows.js';

const STEP_BYTES = 4 * PatternStep.words;
/** A word for each field that has been read. */
const FOUND = memory.data(4 * (Field.one + 1));
const NO_OFFSET = i32.MIN_VALUE;

// @inline
function found(field: Field): i32 {
  return load<i32>(field << 2, FOUND);
}

// @inline
function note(field: Field, value: i32): void {
  store<i32>(field << 2, value, FOUND);
}

// @inline
function nameAt(step: i32, index: i32): i32 {
  return third + (wordAt(step, PatternStep.least) + index) * PatternStep.nameBytes;
}

// @inline
function sizeOfName(name: i32): i32 {
  return load<u8>(name, PatternStep.nameBytes - 1);
}

// Each of the three readers gives where it stopped, or zero.

// @inline
function readName(step: i32, at: i32, end: i32): i32 {
  // Names are all letters, whose case this bit hides. Plain text must be spelled as in the pattern.
  const lower = i8x16.splat(wordAt(step, PatternStep.field) === Field.one ? 0 : 0x20);
  const block = v128.or(v128.load(at), lower);
  let name = nameAt(step, 0);
  for (let i = 1, count = wordAt(step, PatternStep.most); i <= count; i++, name += PatternStep.nameBytes) {
    const size = sizeOfName(name);
    if (ctz(i8x16.bitmask(i8x16.ne(block, v128.or(v128.load(name), lower)))) < size || size > end - at) continue;
    note(wordAt(step, PatternStep.field), i);
    return at + size;
  }
  return 0;
}

// @inline
function readDigits(step: i32, at: i32, end: i32): i32 {
  const field = wordAt(step, PatternStep.field);
  if (wordAt(step, PatternStep.least) === 2 && wordAt(step, PatternStep.most) === 2 && field <= Field.second) {
    const pair = pairAt(at);
    note(field, pair);
    return pair < 100 && at + 2 <= end ? at + 2 : 0;
  }
  const reserved = wordAt(step, PatternStep.reserved);
  const most = min(wordAt(step, PatternStep.most) + reserved, end - at);
  let available = 0;
  while (available < most && isDigit(load<u8>(at + available))) available++;
  const size = max(wordAt(step, PatternStep.least), available - reserved);
  if (size > available || (size > 4 && field !== Field.fraction)) return 0;
  let value = 0;
  for (let i = 0; i < size; i++) value = value * 10 + load<u8>(at + i) - Byte.zero;
  if (field === Field.yearOfCentury) note(Field.year, 2000 + value);
  else note(field, field === Field.fraction ? value * i32(powerOfTen(9 - size)) : value);
  return at + size;
}

function readOffset(step: i32, at: i32, end: i32): i32 {
  const sign: i32 = load<u8>(at);
  note(Field.offset, 0);
  if (sign === Byte.upperZ && wordAt(step, PatternStep.reserved)) return at + 1;
  const hours = pairAt(at + 1);
  if ((sign !== Byte.plus && sign !== Byte.minus) || hours >= 18) return 0;
  const separator = wordAt(step, PatternStep.most);
  const minutesAt = at + 3 + i32(separator !== 0);
  const hasMinutes =
    minutesAt + 2 <= end && pairAt(minutesAt) < 100 && (separator === 0 || load<u8>(at, 3) === separator);
  if (hasMinutes ? pairAt(minutesAt) > 59 : wordAt(step, PatternStep.least) !== 0) return 0;
  const seconds = i32(hours * 3600 + (hasMinutes ? pairAt(minutesAt) * 60 : 0));
  note(Field.offset, sign === Byte.plus ? seconds : -seconds);
  return hasMinutes ? minutesAt + 2 : at + 3;
}

function readRow(): i64 {
  const end = endOf(0);
  let at = startOf(0);
  for (let step = first; step < first + second * STEP_BYTES; step += STEP_BYTES) {
    if (wordAt(step, PatternStep.reserved) === PatternStep.named) at = readName(step, at, end);
    else at = wordAt(step, PatternStep.field) === Field.offset ? readOffset(step, at, end) : readDigits(step, at, end);
    if (at === 0) return decline();
  }
  const days = daysFromCivil(found(Field.year), found(Field.month), found(Field.day));
  const clockHour = found(Field.clockHour);
  const hour = found(Field.hour) + (clockHour % 12) + 12 * (found(Field.halfOfDay) - 1);
  if (at !== end || days === NO_DATE || u32(clockHour - 1) > 11) return decline();
  if (hour > 23 || found(Field.minute) > 59 || found(Field.second) > 59) return decline();
  const seconds = hour * 3600 + found(Field.minute) * 60 + found(Field.second);
  const local = MICROS_PER_DAY * days + MICROS_PER_SECOND * seconds + found(Field.fraction) / 1000;
  const offset = found(Field.offset);
  const instant = offset === NO_OFFSET ? toInstant(local) : local - MICROS_PER_SECOND * offset;
  return fourth ? instant / MICROS_PER_SECOND : instant;
}

export function readByPattern(topic: i32, offset: i32, steps: i32, count: i32, names: i32, inSeconds: bool): i32 {
  useZone(topic, offset);
  given(steps, count, names, i32(inSeconds));
  // Each row notes all the fields that the pattern has. The others stay those of 1970-01-01.
  memory.fill(FOUND, 0, 4 * Field.one);
  note(Field.year, 1970);
  note(Field.month, 1);
  note(Field.day, 1);
  note(Field.halfOfDay, 1);
  note(Field.clockHour, 12);
  note(Field.offset, NO_OFFSET);
  return eachValue(readRow);
}

// @inline
function writeStep(to: i32, step: i32): i32 {
  const field = wordAt(step, PatternStep.field);
  const value = field === Field.one ? 1 : fieldOf(field);
  if (wordAt(step, PatternStep.reserved) === PatternStep.named) {
    const name = nameAt(step, value - 1);
    v128.store(to, v128.load(name));
    return to + sizeOfName(name);
  }
  const least = wordAt(step, PatternStep.least);
  if (field === Field.fraction) {
    store<u64>(to, eightDigits(value / 10));
    store<u8>(to, Byte.zero, 8);
    return to + least;
  }
  if (least === 2 && value < 100) {
    const tens = u32(value) / 10;
    store<u16>(to, 0x3030 + tens + ((value - tens * 10) << 8));
    return to + 2;
  }
  const size = max(least, 1 + i32(value > 9) + i32(value > 99) + i32(value > 999));
  store<u64>(to, eightDigits(value) >> u64(64 - 8 * size));
  return to + size;
}

export function writeByPattern(topic: i32, offset: i32, steps: i32, count: i32, names: i32, inSeconds: bool): i32 {
  useZone(topic, offset);
  given(steps, count, names, i32(inSeconds));
  return eachText((to: i32): i32 => {
    takeTimeApart(toLocal(fourth ? longOf(0) * MICROS_PER_SECOND : longOf(0)));
    if (!hasRoom(to, second * PatternStep.nameBytes)) return to;
    for (let step = first; step < first + second * STEP_BYTES; step += STEP_BYTES) to = writeStep(to, step);
    return to;
  });
}
