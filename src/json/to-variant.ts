import { MAX_PRECISION } from '../types/data-type.js';
import { fitsLong } from '../values/calendar.js';
import { fitsPrecision } from '../values/decimal.js';
import { type Member, VariantBuilder } from '../values/variant-build.js';
import { doubleAt, EXACT_DIGITS, nonNumericValue, sourceAt } from './numbers.js';
import {
  Byte,
  eachChild,
  FAILED,
  integerEnd,
  isFalse,
  isNull,
  isTrue,
  type JsonText,
  startsNumber,
  valueEnd,
} from './scan.js';
import { stringAt, stringBytesAt } from './strings.js';

/** Digits, a sign, a zero and a point. */
const LONGEST_DECIMAL = MAX_PRECISION + 3;

/** A number is an integer if it can be, else a decimal if it has no exponent and fits, else a double. */
function addNumber(text: JsonText, at: number, end: number, builder: VariantBuilder): void {
  const point = integerEnd(text, at);
  if (point === end && end - at <= EXACT_DIGITS) return builder.addInteger(doubleAt(text, at, end));
  const source = end - at <= LONGEST_DECIMAL ? sourceAt(text, at, end) : '';
  if (/^[-.\d]+$/.test(source)) {
    const [unscaled, scale] = [BigInt(source.replace('.', '')), Math.max(end - point - 1, 0)];
    if (point === end && fitsLong(unscaled)) return builder.addInteger(unscaled);
    if (scale <= MAX_PRECISION && fitsPrecision(unscaled, MAX_PRECISION)) return builder.addDecimal(unscaled, scale);
  }
  builder.addDouble(doubleAt(text, at, end));
}

function addValue(text: JsonText, at: number, builder: VariantBuilder, allowsDuplicates: boolean): number {
  const byte = text.bytes[at];
  if (byte === Byte.openArray || byte === Byte.openObject) {
    const start = builder.position;
    const members: Member[] = [];
    const end = eachChild(text, at, (value, key) => {
      members.push(builder.member(byte === Byte.openObject ? stringAt(text, key) : undefined));
      return addValue(text, value, builder, allowsDuplicates);
    });
    if (byte === Byte.openArray) builder.endArray(start, members);
    else if (builder.endObject(start, members) !== undefined && !allowsDuplicates) return FAILED;
    return end;
  }
  const end = valueEnd(text, at);
  if (byte === Byte.quote) {
    const { bytes, size } = stringBytesAt(text, at);
    builder.addBytes(bytes, size);
  } else if (startsNumber(text, at)) addNumber(text, at, end, builder);
  else if (isNull(text, at)) builder.addNull();
  else if (isTrue(text, at) || isFalse(text, at)) builder.addBoolean(isTrue(text, at));
  else builder.addDouble(nonNumericValue(text, at));
  return end;
}

/** The valid value at `at` as a variant, or `undefined` if an object has a key twice and that is not allowed. */
export function variantAt(text: JsonText, at: number, allowsDuplicates: boolean): Uint8Array | undefined {
  const builder = new VariantBuilder();
  return addValue(text, at, builder, allowsDuplicates) === FAILED ? undefined : builder.finish();
}
