// The section of a zstd block that holds the bytes that are in no match.
import { copy } from '../output.js';
import { buildCode, describeCode, writeStream } from './huffman.js';

const enum Form {
  raw,
  repeated,
  coded,
}

/** Fewer do not pay for the description of a code. */
const LEAST_CODED = 32;
const MOST_IN_ONE_STREAM = 1023;

function writeUncodedHeader(out: i32, form: Form, size: i32): i32 {
  if (size < 32) store<u8>(out, (size << 3) | form);
  else store<u32>(out, (size << 4) | (size < 4096 ? 4 : 12) | form);
  return out + 1 + i32(size >= 32) + i32(size >= 4096);
}

function writeFourStreams(start: i32, end: i32, out: i32): i32 {
  const quarter = (end - start + 3) >> 2;
  let at = out + 6;
  for (let i = 0; i < 3; i++, start += quarter) {
    const next = writeStream(start, start + quarter, at);
    store<u16>(out + 2 * i, next - at);
    at = next;
  }
  return writeStream(start, end, at);
}

/** Returns zero if it gains nothing. */
function writeCoded(start: i32, size: i32, out: i32): i32 {
  const sizeFormat = size <= MOST_IN_ONE_STREAM ? 0 : size < 1 << 14 ? 2 : 3;
  const headerSize = max(3, sizeFormat + 2);
  const body = out + headerSize;
  const streams = describeCode(body);
  if (streams === 0) return 0;
  const end =
    sizeFormat === 0 ? writeStream(start, start + size, streams) : writeFourStreams(start, start + size, streams);
  if (end - out >= size) return 0;
  const header = (u64(end - body) << (4 * headerSize + 2)) | u64((size << 4) | (sizeFormat << 2) | Form.coded);
  for (let i = 0; i < headerSize; i++) store<u8>(out + i, u8(header >> (8 * i)));
  return end;
}

export function writeLiterals(start: i32, size: i32, out: i32): i32 {
  const codedSize = size < LEAST_CODED ? size : buildCode(start, start + size);
  if (codedSize === 0 && size > 0) return copy(writeUncodedHeader(out, Form.repeated, size), start, 1);
  const end = codedSize < size - (size >> 6) ? writeCoded(start, size, out) : 0;
  return end > 0 ? end : copy(writeUncodedHeader(out, Form.raw, size), start, size);
}
