// The two steps of which LZ4 and zstd build their output. Callers check the bounds.
import { viewOf } from '../../values/byte.js';

/** Bytes that can also be read four at a time. */
export interface Span {
  readonly bytes: Uint8Array;
  readonly view: DataView;
}

export const spanOf = (bytes: Uint8Array): Span => ({ bytes, view: viewOf(bytes) });

/** Below this length, a loop is quicker than a call into the runtime. */
const LONG = 96;

export function copyRun(source: Span, from: number, target: Span, to: number, length: number): void {
  if (length >= LONG) return target.bytes.set(source.bytes.subarray(from, from + length), to);
  const end = to + length;
  for (; to + 4 <= end; to += 4, from += 4) target.view.setInt32(to, source.view.getInt32(from, true), true);
  while (to < end) target.bytes[to++] = source.bytes[from++];
}

/** Repeats what lies `distance` bytes back. A match that is longer than its distance repeats itself. */
export function copyMatch({ bytes, view }: Span, to: number, distance: number, length: number): void {
  const from = to - distance;
  const end = to + length;
  if (length >= LONG) {
    for (; to < end; to += to - from) bytes.copyWithin(to, from, Math.min(to, from + end - to));
    return;
  }
  if (distance >= 4) for (; to + 4 <= end; to += 4) view.setInt32(to, view.getInt32(to - distance, true), true);
  for (; to < end; to++) bytes[to] = bytes[to - distance];
}
