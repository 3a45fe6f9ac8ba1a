import { headOf } from '../../storage/byte-stream.js';
import { PADDING, START } from '../../storage/byte-window.js';
import { Byte } from '../../values/byte.js';
import type { TextFile } from '../text/text-file.js';
import type { Cut } from './record-reader.js';
import { FAILED, JsonText, skipSpace, valueEnd } from './scan.js';

const SAMPLE_BYTES = 1 << 15;
const HEAD_BYTES = 1 << 8;

/** Where the objects that follow one another from `at` come to an end. */
function siblingsEnd(text: JsonText, at: number): number {
  while (text.bytes[at] === Byte.openObject) {
    text.failedAt = 0;
    const end = valueEnd(text, at);
    if (end === FAILED) return text.failedAt;
    at = skipSpace(text, end);
    if (text.bytes[at] === Byte.comma) at = skipSpace(text, at + 1);
  }
  return at;
}

/**
 * Where a record probably begins, soon after `offset` in a file of documents: at an object whose siblings go on as far
 * as a sample does. Only reading up to it can tell for sure.
 */
export function guessCut(file: TextFile, offset: number): Cut | undefined {
  const head = JsonText.of(headOf(file.openBytes(0, HEAD_BYTES), HEAD_BYTES), false);
  const first = skipSpace(head, START);
  const arrayOffset = head.bytes[first] === Byte.openArray ? first - START : -1;
  const sample = headOf(file.openBytes(offset, Infinity), SAMPLE_BYTES);
  const text = JsonText.of(sample, true);
  const before = arrayOffset < 0 ? Byte.closeObject : Byte.comma;
  for (let at = START; (at = text.bytes.indexOf(before, at)) >= 0;) {
    const candidate = skipSpace(text, at + 1);
    const end = siblingsEnd(text, candidate);
    if (end > candidate && end >= sample.length - PADDING) return { offset: offset + candidate - START, arrayOffset };
    at = Math.max(end, candidate);
  }
  return undefined;
}
