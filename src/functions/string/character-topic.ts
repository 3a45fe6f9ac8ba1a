import { Topic } from '../../expressions/routines/routine.js';
import { encodeUtf8 } from '../../values/utf8.js';

const MOST_BYTES = 8;

/** Tells a routine what each character becomes. `undefined` makes it decline the row. */
export const characterTopic = (convert: (character: string) => string | undefined): Topic =>
  new Topic((code) => {
    const text = convert(String.fromCodePoint(code));
    const bytes = encodeUtf8(text ?? '');
    if (text === undefined || bytes.length > MOST_BYTES) return [-1];
    const words = new Int32Array(MOST_BYTES / 4);
    new Uint8Array(words.buffer).set(bytes);
    return [bytes.length, ...words];
  });
