const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
const encoder = new TextEncoder();

export const decodeUtf8 = (bytes: Uint8Array): string => decoder.decode(bytes);
export const encodeUtf8 = (text: string): Uint8Array => encoder.encode(text);

/** Writes `text` at `start` and returns where it ends. There must be room for three bytes a UTF-16 unit. */
export function writeUtf8(text: string, target: Uint8Array, start: number): number {
  let i = 0;
  // Calling the encoder costs more than copying a short ASCII string by hand.
  if (text.length <= 48) {
    for (; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code >= 0x80) break;
      target[start + i] = code;
    }
    if (i === text.length) return start + i;
  }
  return start + encoder.encodeInto(text, target.subarray(start)).written;
}

/** The length of the UTF-8 sequence that begins with a byte above ASCII, or zero if it is not a valid one. */
export function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  const second = bytes[at + 1];
  if (lead < 0xc2 || lead > 0xf4 || (second & 0xc0) !== 0x80) return 0;
  if (lead < 0xe0) return 2;
  if ((bytes[at + 2] & 0xc0) !== 0x80) return 0;
  if (lead < 0xf0) return (lead === 0xe0 && second < 0xa0) || (lead === 0xed && second > 0x9f) ? 0 : 3;
  if ((bytes[at + 3] & 0xc0) !== 0x80) return 0;
  return (lead === 0xf0 && second < 0x90) || (lead === 0xf4 && second > 0x8f) ? 0 : 4;
}

export function isUtf8(bytes: Uint8Array): boolean {
  for (let at = 0, length; at < bytes.length; at += length) {
    length = bytes[at] < 0x80 ? 1 : sequenceLength(bytes, at);
    if (length === 0) return false;
  }
  return true;
}
