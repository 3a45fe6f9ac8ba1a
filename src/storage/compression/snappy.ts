import { viewOf } from '../../values/byte.js';
import { unpackInKernel } from './kernels.js';

/** The most bytes that one step copies, and so the most by which it may spill past its end. */
const STEP = 16;

const damaged = (): RangeError => new RangeError('Its Snappy data is cut short or damaged');

const afterSize = (bytes: Uint8Array): number => bytes.findIndex((byte) => byte < 128) + 1;

/** The size that the data begins with, seven bits a byte. */
export const snappySize = (bytes: Uint8Array): number =>
  bytes.subarray(0, afterSize(bytes)).reduceRight((size, byte) => 128 * size + (byte & 127), 0);

function decodeSnappy(bytes: Uint8Array, size: number): Uint8Array {
  const output = new Uint8Array(size + STEP);
  const [source, target] = [viewOf(bytes), viewOf(output)];
  const end = bytes.length;
  let from = afterSize(bytes);
  let to = 0;
  while (from < end) {
    const tag = bytes[from++];
    const kind = tag & 3;
    let length = (tag >> 2) + 1;
    if (kind === 0) {
      if (length > 60) {
        const last = from + length - 60;
        length = 1;
        for (let scale = 1; from < last; scale *= 256) length += bytes[from++] * scale;
      }
      if (!(length <= end - from && length <= size - to)) throw damaged();
      length |= 0;
      if (length > 4 * STEP || from + length + STEP > end) output.set(bytes.subarray(from, from + length), to);
      else {
        for (let at = 0; at < length; at += STEP) {
          target.setInt32(to + at, source.getInt32(from + at, true), true);
          target.setInt32(to + at + 4, source.getInt32(from + at + 4, true), true);
          if (length - at <= 8) break;
          target.setInt32(to + at + 8, source.getInt32(from + at + 8, true), true);
          target.setInt32(to + at + 12, source.getInt32(from + at + 12, true), true);
        }
      }
      from += length;
      to += length;
      continue;
    }
    let distance;
    if (kind === 1) {
      length = ((tag >> 2) & 7) + 4;
      distance = ((tag >> 5) << 8) | source.getUint8(from);
    } else distance = kind === 2 ? source.getUint16(from, true) : source.getInt32(from, true);
    from += kind === 3 ? 4 : kind;
    if (distance <= 0 || distance > to || length > size - to) throw damaged();
    const last = to + length;
    if (distance < 4) for (; to < last; to++) output[to] = output[to - distance];
    else {
      for (; to < last; to += 8) {
        target.setInt32(to, target.getInt32(to - distance, true), true);
        target.setInt32(to + 4, target.getInt32(to + 4 - distance, true), true);
      }
    }
    to = last;
  }
  if (to !== size) throw damaged();
  return output.subarray(0, size);
}

/** Snappy's raw format: a size, and then literals among copies of earlier output. */
export function unsnappy(bytes: Uint8Array, size: number): Uint8Array {
  const output = unpackInKernel('unsnappy', bytes, size);
  return output?.length === size ? output : decodeSnappy(bytes, size);
}
