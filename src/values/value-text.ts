import type { DataType } from '../types/data-type.js';
import { dateText, timestampNtzText, timestampText } from './datetime-text.js';
import { calendarIntervalText, intervalText } from './interval-text.js';
import { decimalText, doubleText, floatText } from './number-text.js';
import { decodeUtf8 } from './utf8.js';
import type { Value } from './value.js';
import { variantText } from './variant-text.js';

/** `show()` writes null as `NULL` and binary as `[61 62]`; a cast writes `null` and `ab`. */
type TextStyle = 'cast' | 'show';

/** Two capital digits for each byte. */
export const hexPairs = (bytes: Uint8Array): string[] =>
  Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, '0'));

function presentWriter(type: DataType, zone: () => string, style: TextStyle): (value: never) => string {
  switch (type.kind) {
    case 'float':
      return floatText;
    case 'double':
      return doubleText;
    case 'decimal':
      return (unscaled: bigint) => decimalText(unscaled, type.scale);
    case 'binary':
      return style === 'cast' ? decodeUtf8 : (bytes: Uint8Array) => `[${hexPairs(bytes).join(' ')}]`;
    case 'date':
      return dateText;
    case 'timestamp':
      return (instant: bigint) => timestampText(instant, zone());
    case 'timestamp_ntz':
      return timestampNtzText;
    case 'yearMonth':
    case 'dayTime':
      return (value: number | bigint) => intervalText(value, type);
    case 'calendarInterval':
      return calendarIntervalText;
    case 'variant':
      return (bytes: Uint8Array) => variantText(bytes, zone);
    case 'array': {
      const element = textWriter(type.element, zone, style);
      return (elements: Value[]) => `[${elements.map(element).join(', ')}]`;
    }
    case 'map': {
      const [key, value] = [textWriter(type.key, zone, style), textWriter(type.value, zone, style)];
      return (entries: Value[][]) => `{${entries.map((entry) => `${key(entry[0])} -> ${value(entry[1])}`).join(', ')}}`;
    }
    case 'struct': {
      const fields = type.fields.map((field) => textWriter(field.type, zone, style));
      return (values: Value[]) => `{${fields.map((write, i) => write(values[i])).join(', ')}}`;
    }
    default:
      return String;
  }
}

/** Writes values of a type as Spark does. `zone` is called only when a value needs it. */
export function textWriter(type: DataType, zone: () => string, style: TextStyle): (value: Value) => string {
  const write = presentWriter(type, zone, style) as (value: Value) => string;
  const nullText = style === 'show' ? 'NULL' : 'null';
  return (value) => (value === null ? nullText : write(value));
}
