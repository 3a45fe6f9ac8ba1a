import { Order } from '../../../kernels/assembly/parquet-write/layout.js';
import { viewOf } from '../../../values/byte.js';
import { decodeUtf8, encodeUtf8 } from '../../../values/utf8.js';
import type { ColumnChunk } from '../footer.js';

export type Bounds = Omit<NonNullable<ColumnChunk['statistics']>, 'nullCount'>;

/** Longer bounds are cut, to keep the footer small. */
const MOST_BOUND_BYTES = 64;

const SIGN = 0x80;

/** The two zeros are equal, so a bound that is one of them must take in both. */
function withZeroSigned(bytes: Uint8Array, sign: number): Uint8Array {
  const last = bytes.length - 1;
  const isZero = bytes.every((byte, i) => (i === last ? byte & ~SIGN : byte) === 0);
  return isZero ? bytes.with(last, sign) : bytes;
}

/** From copies of both, as a page holds them. Readers disagree on bounds that leave out a NaN, so then there are none. */
export function boundsOfNumbers(least: Uint8Array, greatest: Uint8Array, order: Order): Bounds {
  const isFloating = order === Order.float || order === Order.double;
  if (isFloating && Number.isNaN(viewOf(least)[order === Order.float ? 'getFloat32' : 'getFloat64'](0, true)))
    return {};
  const [min, max] = isFloating ? [withZeroSigned(least, SIGN), withZeroSigned(greatest, 0)] : [least, greatest];
  const bounds = { min, max, isMinExact: true, isMaxExact: true };
  // Old readers know only the signed pair, and would compare a long decimal byte by byte.
  return order === Order.byte || order === Order.int128 ? bounds : { ...bounds, signedMin: min, signedMax: max };
}

function prefixOf(text: Uint8Array, isString: boolean): Uint8Array {
  let end = MOST_BOUND_BYTES;
  while (isString && (text[end] & 0xc0) === 0x80) end--;
  return text.slice(0, end);
}

/** Bytes above all that begin with these, if there are any. */
function bytesAbove(prefix: Uint8Array): Uint8Array | undefined {
  const last = prefix.findLastIndex((byte) => byte < 0xff);
  return last < 0 ? undefined : prefix.slice(0, last + 1).with(last, prefix[last] + 1);
}

/** The same for a string, whose bound must be UTF-8 too. */
function stringAbove(prefix: Uint8Array): Uint8Array | undefined {
  const points = Array.from(decodeUtf8(prefix), (letter) => letter.codePointAt(0) as number);
  const last = points.findLastIndex((point) => point < 0x10ffff);
  if (last < 0) return undefined;
  return encodeUtf8(
    String.fromCodePoint(...points.slice(0, last), points[last] === 0xd7ff ? 0xe000 : points[last] + 1),
  );
}

export function boundsOfTexts(least: Uint8Array, greatest: Uint8Array, isString: boolean): Bounds {
  const [isMinExact, isMaxExact] = [least, greatest].map(({ length }) => length <= MOST_BOUND_BYTES);
  const top = prefixOf(greatest, isString);
  const max = isMaxExact ? top : isString ? stringAbove(top) : bytesAbove(top);
  return max ? { min: prefixOf(least, isString), max, isMinExact, isMaxExact } : {};
}
