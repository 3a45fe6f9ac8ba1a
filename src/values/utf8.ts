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
