import type { DataType } from '../../types/data-type.js';
import { Byte } from '../../values/byte.js';
import { daysFromCivil, isValidDate, SECONDS_PER_DAY } from '../../values/calendar.js';
import { offsetOfLocal, type ZoneRules, zoneRules } from '../../values/time-zone.js';
import { withRoom } from '../../vector/allocate.js';
import { fixedVector, type Validity, type Vector } from '../../vector/vector.js';
import { JsonColumn } from './column.js';
import { type Conversion, conversionFor } from './conversions.js';
import { storeLong } from './numbers.js';
import { type JsonOptions, patternFor } from './options.js';
import { FAILED, isDigit, isNull, type JsonText, valueEnd } from './scan.js';

/** The number in two digits, or one so far below zero that any sum with it is negative too. */
const pairAt = (bytes: Uint8Array, at: number): number =>
  isDigit(bytes[at]) && isDigit(bytes[at + 1]) ? (bytes[at] - Byte.zero) * 10 + bytes[at + 1] - Byte.zero : -1e6;

/** The days of `yyyy-MM-dd`, or NaN. */
function daysAt(bytes: Uint8Array, at: number): number {
  const year = pairAt(bytes, at) * 100 + pairAt(bytes, at + 2);
  const month = pairAt(bytes, at + 5);
  const day = pairAt(bytes, at + 8);
  const isDate =
    year >= 0 && bytes[at + 4] === Byte.minus && bytes[at + 7] === Byte.minus && isValidDate(year, month, day);
  return isDate ? daysFromCivil(year, month, day) : NaN;
}

/** The seconds of `HH:mm`, or NaN. */
function clockAt(bytes: Uint8Array, at: number, hours: number): number {
  const hour = pairAt(bytes, at);
  const minute = pairAt(bytes, at + 3);
  return hour >>> 0 < hours && bytes[at + 2] === Byte.colon && minute >>> 0 < 60 ? hour * 3600 + minute * 60 : NaN;
}

/** Dates and timestamps. The usual ISO forms are read from the bytes, and the others through a string. */
export class DatetimeColumn extends JsonColumn {
  private words = new Int32Array(0);
  private longs = new BigInt64Array(0);
  private rules?: ZoneRules;
  private readonly convert: Conversion;
  private readonly hasPattern: boolean;

  constructor(
    private readonly type: DataType,
    private readonly options: JsonOptions,
  ) {
    super();
    this.convert = conversionFor(type, options);
    this.hasPattern = patternFor(type, options) !== undefined;
  }

  read(text: JsonText, at: number, row: number): number {
    if (row !== this.length || row === this.capacity) this.seek(row);
    if (isNull(text, at)) return at + 4;
    const end = valueEnd(text, at);
    if (end === FAILED) return FAILED;
    const { bytes } = text;
    const isDate = this.type.kind === 'date';
    let value: number | bigint | undefined = NaN;
    if (bytes[at] === Byte.quote && !this.hasPattern) {
      if (isDate && end - at === 12) value = daysAt(bytes, at + 1);
      else if (!isDate && end - at >= 21) value = this.microsAt(bytes, at + 1, end - 1);
    }
    if (!Number.isSafeInteger(value)) value = this.convert(text, at, end) as number | bigint | undefined;
    if (value === undefined) return this.reject(text, at);
    if (typeof value === 'bigint') this.longs[row] = value;
    else if (isDate) this.words[row] = value;
    else storeLong(this.words, 2 * row, value);
    this.length = row + 1;
    return end;
  }

  /** The microseconds of `yyyy-MM-ddTHH:mm:ss[.SSS][Z|+HH:mm]`, or NaN. */
  private microsAt(bytes: Uint8Array, at: number, end: number): number {
    const second = pairAt(bytes, at + 17);
    if (
      (bytes[at + 10] !== Byte.upperT && bytes[at + 10] !== Byte.space) ||
      bytes[at + 16] !== Byte.colon ||
      second >>> 0 > 59
    )
      return NaN;
    const local = daysAt(bytes, at) * SECONDS_PER_DAY + clockAt(bytes, at + 11, 24) + second;
    if (Number.isNaN(local)) return NaN;
    let micros = 0;
    at += 19;
    if (bytes[at] === Byte.point) {
      for (let unit = 100_000; isDigit(bytes[++at]); unit = (unit / 10) | 0) micros += (bytes[at] - Byte.zero) * unit;
    }
    return (local - this.offsetAt(bytes, at, end, local)) * 1e6 + micros;
  }

  private offsetAt(bytes: Uint8Array, at: number, end: number, local: number): number {
    if (this.type.kind === 'timestamp_ntz') return at === end ? 0 : NaN;
    if (at === end) return offsetOfLocal(local, (this.rules ??= zoneRules(this.options.zone())));
    if (end - at === 1 && bytes[at] === Byte.upperZ) return 0;
    const sign = bytes[at] === Byte.minus ? -1 : bytes[at] === Byte.plus ? 1 : NaN;
    return end - at === 6 ? sign * clockAt(bytes, at + 1, 18) : NaN;
  }

  protected grow(capacity: number): void {
    this.words = withRoom(this.words, 2 * capacity);
    this.longs = new BigInt64Array(this.words.buffer);
  }

  protected build(length: number, valid: Validity): Vector {
    return fixedVector((this.type.kind === 'date' ? this.words : this.longs).slice(0, length), valid);
  }
}
