import { runtimeError } from '../../errors/errors.js';
import { MAX_PRECISION } from '../../types/data-type.js';
import type { ByteSink } from '../../values/byte-sink.js';
import { Byte } from '../../values/byte.js';
import { fitsLong } from '../../values/calendar.js';
import { fitsPrecision } from '../../values/decimal.js';
import { type Member, VariantBuilder, type VariantKey } from '../../values/variant-build.js';
import { type Key, KeyPredictor } from './keys.js';
import { doubleAt, EXACT_DIGITS, nonNumericValue, POWERS_OF_TEN, sourceAt } from './numbers.js';
import {
  eachChild,
  FAILED,
  integerEnd,
  isFalse,
  isNull,
  isTrue,
  type JsonText,
  opensContainer,
  startsNumber,
  valueEnd,
} from './scan.js';
import { stringBytesAt } from './strings.js';

/** Digits, a sign, a zero and a point. */
const LONGEST_DECIMAL = MAX_PRECISION + 3;

/** More elements would not fit in a variant's bytes. They, or many more keys, would exhaust the heap before that showed. */
const MAX_ELEMENTS = 27_000_000;
const MAX_KEYS = 1_000_000;

function tooLarge(): Error {
  const limits = `${MAX_KEYS} different keys, and ${MAX_ELEMENTS} elements in one array`;
  return runtimeError(
    'VARIANT_SIZE_LIMIT',
    `A variant may have at most ${limits}. Read it as a map, an array or a string.`,
  );
}

/** A number is an integer if it can be, else a decimal if it has no exponent and fits, else a double. */
function addNumber(text: JsonText, at: number, end: number, builder: VariantBuilder): void {
  const point = integerEnd(text, at);
  let hasExponent = false;
  for (let i = point; i < end; i++) hasExponent ||= (text.bytes[i] | 0x20) === Byte.lowerE;
  if (hasExponent || end - at > LONGEST_DECIMAL) return builder.addDouble(doubleAt(text, at, end));
  const scale = Math.max(end - point - 1, 0);
  if (end - at <= EXACT_DIGITS) {
    const digits = Math.round(doubleAt(text, at, end) * POWERS_OF_TEN[scale]);
    return point === end ? builder.addInteger(digits) : builder.addDecimal(digits, scale);
  }
  const unscaled = BigInt(sourceAt(text, at, end).replace('.', ''));
  if (point === end && fitsLong(unscaled)) builder.addInteger(unscaled);
  else if (scale <= MAX_PRECISION && fitsPrecision(unscaled, MAX_PRECISION)) builder.addDecimal(unscaled, scale);
  else builder.addDouble(doubleAt(text, at, end));
}

/** Turns valid JSON values into variants. */
export class VariantEncoder {
  private readonly builder = new VariantBuilder();
  private readonly keys = new KeyPredictor((name) => this.builder.keyFor(name));
  /** Keys are predicted in the order of the whole text, whichever object they belong to. */
  private lastKey = this.keys.start;

  constructor(private readonly allowsDuplicates: boolean) {}

  /** Appends the value at `at`, or returns false if an object has a key twice and that is not allowed. */
  encode(text: JsonText, at: number, target: ByteSink): boolean {
    this.builder.reset();
    this.lastKey = this.keys.start;
    if (this.addValue(text, at) === FAILED) return false;
    this.builder.writeTo(target);
    return true;
  }

  private addContainer(text: JsonText, at: number): number {
    const { builder } = this;
    const isObject = text.bytes[at] === Byte.openObject;
    const start = builder.position;
    const members: Member[] = [];
    const end = eachChild(text, at, (value, key) => {
      if (isObject) this.lastKey = this.keys.after(this.lastKey, text, key) as Key<VariantKey>;
      const member = builder.member(isObject ? this.lastKey.target : undefined);
      if (members.push(member) > MAX_ELEMENTS || member.key.id >= MAX_KEYS) throw tooLarge();
      return this.addValue(text, value);
    });
    if (!isObject) builder.endArray(start, members);
    else if (builder.endObject(start, members) !== undefined && !this.allowsDuplicates) return FAILED;
    return end;
  }

  private addValue(text: JsonText, at: number): number {
    const { builder } = this;
    if (opensContainer(text.bytes[at])) return this.addContainer(text, at);
    const end = valueEnd(text, at);
    if (text.bytes[at] === Byte.quote) {
      const { bytes, size } = stringBytesAt(text, at);
      builder.addBytes(bytes, size);
    } else if (startsNumber(text, at)) addNumber(text, at, end, builder);
    else if (isNull(text, at)) builder.addNull();
    else if (isTrue(text, at) || isFalse(text, at)) builder.addBoolean(isTrue(text, at));
    else builder.addDouble(nonNumericValue(text, at));
    return end;
  }
}
