import { START } from '../../storage/byte-window.js';
import {
  arrayType,
  BIGINT,
  BOOLEAN,
  type DataType,
  decimalType,
  DOUBLE,
  type Field,
  MAX_PRECISION,
  STRING,
  TIMESTAMP,
  VOID,
} from '../../types/data-type.js';
import { Byte } from '../../values/byte.js';
import { digitCount, parseDecimal } from '../../values/decimal.js';
import { datetimeParser } from './conversions.js';
import type { Key } from './keys.js';
import { standardize } from './lenient.js';
import { sourceAt, storeLongAt } from './numbers.js';
import type { JsonOptions } from './options.js';
import type { RecordConsumer } from './records.js';
import {
  eachChild,
  FAILED,
  integerEnd,
  isNull,
  type JsonText,
  pass,
  rootEnd,
  skipSpace,
  startsNumber,
  valueEnd,
} from './scan.js';
import { ARRAY, OBJECT, type Outline, Shape } from './shape.js';
import { stringAt } from './strings.js';

function decimalFor(source: string): DataType | undefined {
  const number = source.length < 100 ? parseDecimal(source) : undefined;
  if (!number) return undefined;
  const scale = Math.max(number.scale, 0);
  const precision = Math.max(digitCount(number.unscaled) + scale - number.scale, scale);
  return precision > MAX_PRECISION ? undefined : decimalType(precision, scale);
}

/** What an inferrer has learnt, in a form that can cross threads. */
export interface Findings {
  readonly root: Outline;
  readonly goodRecords: number;
}

/**
 * Infers a schema by Spark's rules, in one pass over the bytes. A malformed record must leave no trace, so a record
 * is checked before it first changes anything; most change nothing.
 */
export class SchemaInferrer implements RecordConsumer {
  readonly isFull = false;
  goodRecords = 0;
  readonly root = new Shape(0);
  private readonly words = new Int32Array(2);
  private readonly parseTimestamp?: (text: string) => unknown;
  /** Where the current record begins, until its syntax has been checked. */
  private unchecked = 0;
  private sampled = 0;

  constructor(private readonly options: JsonOptions) {
    if (options.inferTimestamp) this.parseTimestamp = datetimeParser(TIMESTAMP, options);
  }

  /** Whether it looks at only some records, which depend on how many came before. */
  get samples(): boolean {
    return this.options.samplingRatio < 1;
  }

  /** Whether a value's type follows from its kind alone, so that a second value of that kind adds nothing. */
  get goesByKinds(): boolean {
    return !this.samples && !this.options.prefersDecimal && !this.options.inferTimestamp;
  }

  /** Notes the type of one value in a valid record, and not those of its children. */
  meet(shape: Shape, text: JsonText, at: number): void {
    const byte = text.bytes[at];
    this.unchecked = 0;
    this.note(
      text,
      shape,
      byte === Byte.openObject
        ? OBJECT
        : byte === Byte.openArray
          ? ARRAY
          : this.scalarType(text, at, valueEnd(text, at)),
    );
  }

  findings(): Findings {
    return { root: this.root.outline(), goodRecords: this.goodRecords };
  }

  absorb({ root, goodRecords }: Findings): void {
    this.root.absorb(root);
    this.goodRecords += goodRecords;
  }

  private stringType(text: JsonText, at: number, end: number): DataType {
    if (end === at + 2) return VOID;
    if (!this.options.prefersDecimal && !this.parseTimestamp) return STRING;
    const value = stringAt(text, at);
    const decimal = this.options.prefersDecimal ? decimalFor(value.replaceAll(',', '')) : undefined;
    return decimal ?? (this.parseTimestamp?.(value) === undefined ? STRING : TIMESTAMP);
  }

  private scalarType(text: JsonText, at: number, end: number): DataType {
    if (text.bytes[at] === Byte.quote) return this.stringType(text, at, end);
    if (isNull(text, at)) return VOID;
    if (this.options.primitivesAsString) return STRING;
    if (!startsNumber(text, at)) return text.bytes[at] >= Byte.lowerA ? BOOLEAN : DOUBLE;
    const isWhole = integerEnd(text, at) === end;
    if (isWhole && (end - at < 19 || storeLongAt(text, at, end, this.words, 0))) return BIGINT;
    return ((isWhole || this.options.prefersDecimal) && decimalFor(sourceAt(text, at, end))) || DOUBLE;
  }

  /** Notes a type, unless the record turns out to be malformed. */
  private note(text: JsonText, shape: Shape, type: DataType): boolean {
    const known = shape.type;
    if (known === type || (type === VOID && known) || (type === BIGINT && known === DOUBLE)) return true;
    if (this.unchecked && valueEnd(text, this.unchecked) === FAILED) return false;
    this.unchecked = 0;
    shape.become(type);
    return true;
  }

  private walk(text: JsonText, at: number, shape: Shape): number {
    const byte = text.bytes[at];
    if (shape.type === STRING) return valueEnd(text, at, shape.depth);
    if (byte !== Byte.openObject && byte !== Byte.openArray) {
      const end = valueEnd(text, at);
      return end !== FAILED && this.note(text, shape, this.scalarType(text, at, end)) ? end : FAILED;
    }
    if (!this.note(text, shape, byte === Byte.openObject ? OBJECT : ARRAY)) return FAILED;
    return shape.type === STRING ? valueEnd(text, at, shape.depth) : this.walkChildren(text, at, shape);
  }

  private walkChildren(text: JsonText, at: number, { keys, element }: Shape): number {
    const close = keys ? Byte.closeObject : Byte.closeArray;
    at = skipSpace(text, at + 1);
    if (text.bytes[at] === close) return at + 1;
    for (let key = keys?.start; ;) {
      if (keys) {
        key = keys.after(key as Key<Shape>, text, at);
        if (!key) return FAILED;
        at = skipSpace(text, at + key.length);
      }
      at = skipSpace(text, this.walk(text, at, key ? key.target : (element as Shape)));
      if (text.bytes[at] !== Byte.comma) return pass(text, at, close);
      at = skipSpace(text, at + 1);
    }
  }

  private readArray(text: JsonText, at: number): number {
    const isRow = (value: number): boolean => text.bytes[value] === Byte.openObject || isNull(text, value);
    if (eachChild(text, at, (value) => (isRow(value) ? valueEnd(text, value) : FAILED)) === FAILED) return FAILED;
    this.unchecked = 0;
    return eachChild(text, at, (value) => this.walk(text, value, this.root));
  }

  read(text: JsonText, at: number): number {
    this.unchecked = at;
    let end = FAILED;
    if (this.sampled > this.goodRecords * this.options.samplingRatio) {
      end = rootEnd(text, at);
    } else {
      if (text.bytes[at] === Byte.openArray) end = this.readArray(text, at);
      else if (text.bytes[at] === Byte.openObject) end = this.walk(text, at, this.root);
      else if (isNull(text, at)) end = rootEnd(text, at);
      if (end !== FAILED) this.sampled++;
    }
    if (end !== FAILED) this.goodRecords++;
    return end;
  }

  recover(text: JsonText, start: number, end: number): boolean {
    if (this.read(text, skipSpace(text, start)) !== FAILED) return true;
    const standard = standardize(text.bytes.subarray(start, end), this.options.leniency);
    if (!standard) return false;
    return standard.isBlankFrom(START) || this.read(standard, skipSpace(standard, START)) !== FAILED;
  }

  /** The columns of the records so far, with one for the text of malformed records if asked. */
  fields(withCorruptColumn: boolean): readonly Field[] {
    if (withCorruptColumn) {
      if (this.root.type !== OBJECT) this.root.become(OBJECT);
      this.root.field(this.options.corruptColumn).become(STRING);
    }
    const type = this.root.toType(this.options.dropFieldIfAllNull);
    return type?.kind === 'struct' ? type.fields : [];
  }

  /** The type of one valid value of any kind. */
  typeAt(text: JsonText, at: number): DataType {
    const shape = new Shape(0);
    this.unchecked = 0;
    this.walk(text, at, shape);
    const empty = shape.type === OBJECT ? OBJECT : shape.element?.type === OBJECT ? arrayType(OBJECT) : STRING;
    return shape.toType(this.options.dropFieldIfAllNull) ?? empty;
  }
}
