import { doubleAt, storeLongAt } from '../json/numbers.js';
import { isDigit, JsonText } from '../json/scan.js';
import { type DataType, isFloating, isIntegral, STRING } from '../../types/data-type.js';
import { Byte } from '../../values/byte.js';
import { decodeUtf8 } from '../../values/utf8.js';
import { allocate, type FixedLayout, fixedLayoutOf } from '../../vector/allocate.js';
import { vectorOf } from '../../vector/build.js';
import { flat, gatherValidity, take } from '../../vector/gather.js';
import { valuesOf } from '../../vector/read.js';
import {
  type BytesVector,
  fixedVector,
  type NumberArray,
  type Selection,
  type Vector,
  wordsOf,
} from '../../vector/vector.js';
import { type CellParser, cellParser } from './conversions.js';
import type { CsvOptions } from './options.js';

/** Makes a column of the chosen cells. One that does not fit is null, and sets its row's flag in `misfits`. */
export type ColumnReader = (cells: BytesVector, chosen: Selection, misfits: Uint8Array) => Vector;

/** Stores the cell `[start, end)` in a row, or returns false. */
type Store = (start: number, end: number, row: number) => boolean;

function storeAll({ offsets }: BytesVector, chosen: Selection, misfits: Uint8Array, store: Store): Uint8Array | null {
  const { indices } = chosen;
  let valid = gatherValidity(null, chosen);
  for (let row = 0; row < indices.length; row++) {
    const cell = indices[row];
    if (cell < 0 || store(offsets[cell], offsets[cell + 1], row)) continue;
    valid ??= allocate(Uint8Array, indices.length).fill(1);
    valid[row] = 0;
    misfits[row] = 1;
  }
  return valid;
}

function digitsEnd(bytes: Uint8Array, at: number, end: number): number {
  while (at < end && isDigit(bytes[at])) at++;
  return at;
}

/** Stores a sign and digits as two words, or returns false if they are something else or need over 64 bits. */
export function storeWhole(text: JsonText, start: number, end: number, words: Int32Array, index: number): boolean {
  const { bytes } = text;
  let first = bytes[start] === Byte.minus || bytes[start] === Byte.plus ? start + 1 : start;
  if (first >= end || digitsEnd(bytes, first, end) < end) return false;
  if (bytes[start] !== Byte.minus) {
    while (first < end - 1 && bytes[first] === Byte.zero) first++;
    return storeLongAt(text, first, end, words, index);
  }
  return storeLongAt(text, start, end, words, index);
}

function wholeReader({ Class, width }: FixedLayout): ColumnReader {
  const pair = new Int32Array(2);
  return (cells, chosen, misfits) => {
    const text = new JsonText(cells.data, false);
    const values = allocate(Class, chosen.indices.length);
    const words = width === 8 ? wordsOf(values) : pair;
    const narrow = values as NumberArray;
    const valid = storeAll(cells, chosen, misfits, (start, end, row) => {
      if (width === 8) return storeWhole(text, start, end, words, 2 * row);
      if (!storeWhole(text, start, end, pair, 0)) return false;
      narrow[row] = pair[0];
      return narrow[row] === pair[0] && pair[1] === pair[0] >> 31;
    });
    return fixedVector(values, valid);
  };
}

/** Whether a cell is digits with perhaps a minus and a point, which need no string to read. */
export function isPlainNumber(bytes: Uint8Array, start: number, end: number): boolean {
  const first = bytes[start] === Byte.minus ? start + 1 : start;
  const point = digitsEnd(bytes, first, end);
  return point > first && (point === end || (bytes[point] === Byte.point && digitsEnd(bytes, point + 1, end) === end));
}

function floatingReader({ Class }: FixedLayout, parse: CellParser, hasPoints: boolean): ColumnReader {
  return (cells, chosen, misfits) => {
    const { data } = cells;
    const text = new JsonText(data, false);
    const values = allocate(Class, chosen.indices.length) as NumberArray;
    const valid = storeAll(cells, chosen, misfits, (start, end, row) => {
      const isPlain = hasPoints && isPlainNumber(data, start, end);
      const value = isPlain ? doubleAt(text, start, end) : parse(decodeUtf8(data.subarray(start, end)));
      values[row] = value as number;
      return value !== undefined;
    });
    return fixedVector(values, valid);
  };
}

function parsedReader(type: DataType, parse: CellParser): ColumnReader {
  return (cells, chosen, misfits) => {
    const values = valuesOf<string | null>(take(cells, chosen), STRING).map((text, row) => {
      const value = text === null ? null : parse(text);
      if (value === undefined) misfits[row] = 1;
      return value ?? null;
    });
    return vectorOf(type, values);
  };
}

export function columnReader(type: DataType, options: CsvOptions): ColumnReader {
  const layout = fixedLayoutOf(type);
  if (!layout) return (cells, chosen) => flat(take(cells, chosen));
  if (isIntegral(type)) return wholeReader(layout);
  const parse = cellParser(type, options);
  return isFloating(type) ? floatingReader(layout, parse, options.decimalSeparator !== ',') : parsedReader(type, parse);
}
