import { copyBytes, copyMatch } from './copy.js';
import { Unpacked } from './layout.js';

/** No output is longer, so a length that stops here cannot overflow. */
const MOST_LENGTH = 1 << 30;

let input = 0;

/** A length of 15 goes on in the bytes at `input`, up to the first that is not 255. */
function extended(length: i32, end: i32): i32 {
  for (let more = 255; more === 255 && input <= end && length < MOST_LENGTH; length += more) more = load<u8>(input++);
  return length;
}

/** One block, without a frame. */
export function unlz4(from: i32, end: i32, to: i32, limit: i32): i32 {
  const start = to;
  for (input = from; input < end;) {
    const token = i32(load<u8>(input++));
    const literals = token >= 0xf0 ? extended(15, end) : token >> 4;
    if (literals > min(end - input, limit - to)) break;
    copyBytes(to, input, literals);
    to += literals;
    if (input + literals === end) return to;
    const distance = i32(load<u16>(input + literals));
    input += literals + 2;
    const length = ((token & 15) === 15 ? extended(15, end) : token & 15) + 4;
    if (distance === 0 || distance > to - start || length > limit - to) break;
    copyMatch(to, distance, length);
    to += length;
  }
  return Unpacked.declined;
}
