import { startsWith } from '../../storage/byte-stream.js';
import { isUnicode } from './charset-names.js';

const MARKS = [
  ['\xef\xbb\xbf', 'utf-8'],
  ['\xff\xfe\0\0', 'utf-32le'],
  ['\0\0\xfe\xff', 'utf-32be'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
];

/** Text has no zero bytes, except beside the ASCII characters of a wide encoding. */
function unmarkedCharset(head: Uint8Array): string {
  const zeros = Array.from(head.subarray(0, 4), (byte) => (byte ? 'x' : '0')).join('');
  return { x0x0: 'utf-16le', '0x0x': 'utf-16be', x000: 'utf-32le', '000x': 'utf-32be' }[zeros] ?? 'utf-8';
}

/** A byte-order mark overrules the charset that is named. Unmarked UTF-16 or UTF-32 is big-endian unless zeros say no. */
export function charsetOf(head: Uint8Array, named?: string): { readonly charset: string; readonly markLength: number } {
  // In a code page, the bytes of a wide mark are the letters ÿ and þ.
  const mayBeWide = named === undefined || isUnicode(named) || head.includes(0);
  const [mark, marked] =
    MARKS.find(([bytes, name]) => startsWith(head, bytes) && (mayBeWide || name === 'utf-8')) ?? [];
  if (mark && marked) return { charset: marked, markLength: mark.length };
  const guess = unmarkedCharset(head);
  if (named !== 'utf-16' && named !== 'utf-32') return { charset: named ?? guess, markLength: 0 };
  return { charset: guess === 'utf-8' ? `${named}be` : guess, markLength: 0 };
}
