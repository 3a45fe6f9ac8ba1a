// Going down a column takes a trip to memory for each cell. Where most are empty, a map of the others saves those
// trips. It has a bit for each cell, column after column.
import { Most, Region } from './layout.js';

/** The bytes that a column takes of the map, or zero if there is no map. */
let columnBytes = 0;

/** Makes the map, if many `columns` are to be read and there is little text for so many cells. */
export function mapCells(columns: i32): void {
  const records = load<i32>(Region.recordCount);
  const widest = load<i32>(Region.widest);
  const cells = load<i32>(Region.endCount);
  columnBytes = 0;
  if (records === 0 || columns < max(16, widest >> 3)) return;
  if (load<i32>((cells - 1) << 2, Region.ends) - load<i32>(Region.ends) > 2 * cells) return;
  const bytes = ((records + 31) >> 5) << 2;
  if (widest > Most.mapBytes / bytes) return;
  columnBytes = bytes;
  memory.fill(Region.map, 0, widest * bytes);
  const one = i32x4.splat(1);
  for (let record = 0; record < records; record++) {
    const first = load<i32>(record << 3, Region.records);
    const width = load<i32>(record << 3, Region.records + 4);
    for (let column = 0; column < width; column += 16) {
      const place = first + (column << 2) - 4;
      const a = i32x4.ne(i32x4.sub(v128.load(place, 4), v128.load(place)), one);
      const b = i32x4.ne(i32x4.sub(v128.load(place, 20), v128.load(place, 16)), one);
      const c = i32x4.ne(i32x4.sub(v128.load(place, 36), v128.load(place, 32)), one);
      const d = i32x4.ne(i32x4.sub(v128.load(place, 52), v128.load(place, 48)), one);
      let filled = i8x16.bitmask(i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d)));
      for (filled &= (1 << min(width - column, 16)) - 1; filled !== 0; filled &= filled - 1) {
        const at = (column + ctz(filled)) * bytes + (record >> 3);
        store<u8>(at, i32(load<u8>(at, Region.map)) | (1 << (record & 7)), Region.map);
      }
    }
  }
}

/** The first record from `record` on whose cell may hold something, or else `end`. */
// @inline
export function nextFilled(column: i32, record: i32, end: i32): i32 {
  if (columnBytes === 0) return record;
  for (; record < end; record = (record | 31) + 1) {
    const filled = load<i32>(column * columnBytes + ((record >> 5) << 2), Region.map) >>> (record & 31);
    if (filled !== 0) return min(record + ctz(filled), end);
  }
  return end;
}
