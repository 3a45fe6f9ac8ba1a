import { Region } from './layout.js';

/**
 * Splits at one byte. It writes the pieces end to end, where each ends, and the count after each row. Those go on from
 * the `size` and `count` of earlier windows.
 */
export function split(base: i32, rows: i32, separator: i32, size: i32, count: i32): void {
  const separators = i8x16.splat(separator as i8);
  const pieces = Region.pieces - size;
  const ends = Region.ends - (count << 2);
  for (let row = 0; row < rows; row++) {
    if (load<u8>(row, Region.valid)) {
      let at = base + load<i32>(row << 2, Region.offsets);
      const end = base + load<i32>(row << 2, Region.offsets + 4);
      // Copies sixteen bytes and moves on by as many as precede a separator, with no branch on a piece's length.
      while (true) {
        const block = v128.load(at);
        v128.store(pieces + size, block);
        const plain = ctz(i8x16.bitmask(i8x16.eq(block, separators)) | 0x10000);
        if (at + plain >= end) break;
        size += plain;
        store<i32>(ends + (count << 2), size);
        const isFound = i32(plain < 16);
        count += isFound;
        at += plain + isFound;
      }
      size += end - at;
      store<i32>(ends + (count++ << 2), size);
    }
    store<i32>(row << 2, count, Region.lists);
  }
}
