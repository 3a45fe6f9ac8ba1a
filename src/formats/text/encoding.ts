import { isSurelyUtf8 } from '../../platform/platform.js';
import type { Options } from '../../settings/options.js';
import { decodeUtf8, encodeUtf8, isUtf8 } from '../../values/utf8.js';
import { unreadable } from '../../storage/byte-stream.js';
import type { ByteWindow } from '../../storage/byte-window.js';
import type { InputFile } from '../../storage/input-file.js';
import { TextFile } from './text-file.js';
import { namedCharset } from './charset-names.js';
import { type Encoder, encoderFor } from './charsets.js';

/** A file as UTF-8 with its own line breaks, for readers that apply `lineSep` themselves. */
export const textOf = (file: InputFile, options: Options, threads?: number): TextFile =>
  new TextFile(file, Object.fromEntries(Object.entries(options).filter(([name]) => name !== 'linesep')), threads);

/** Refuses whole lines that are not UTF-8, since any guess at their code page could garble them. */
export function checkUtf8(text: TextFile, window: ByteWindow, start: number, end: number): void {
  const bytes = window.bytes.subarray(start, end);
  if (isSurelyUtf8(bytes) || isUtf8(bytes)) return;
  const mended = encodeUtf8(decodeUtf8(bytes));
  const place = bytes.findIndex((byte, i) => byte !== mended[i]);
  const line = text.lineAt(window.offsetOf(place < 0 ? end : start + place));
  throw unreadable(text.file.path, `line ${line} is not UTF-8. ${text.encodingAdvice}.`);
}

/** Encodes the pieces of one file, in order. */
export const encoderOf = (options: Options): Encoder => encoderFor(namedCharset(options));

/** The same for text that is in UTF-8 already, whose bytes are kept as they are unless another charset is named. */
export function transcoderOf(options: Options): (bytes: Uint8Array) => Uint8Array {
  const encode = encoderOf(options);
  return encode === encodeUtf8 ? (bytes) => bytes : (bytes) => encode(decodeUtf8(bytes));
}
