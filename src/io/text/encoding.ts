import { runtimeError } from '../../errors/errors.js';
import { isUtf8 } from '../../json/scan.js';
import { badOption, type Options, textOption } from '../../settings/options.js';
import { decodeUtf8, encodeUtf8 } from '../../values/utf8.js';
import { viewOf } from '../../vector/vector.js';
import { unreadable } from '../byte-stream.js';
import type { ByteWindow } from '../byte-window.js';
import type { InputFile } from '../format.js';
import { TextFile } from '../text-stream.js';

/** A file as UTF-8 with its own line breaks, for readers that apply `lineSep` themselves. */
export const textOf = (file: InputFile, options: Options): TextFile =>
  new TextFile(file, Object.fromEntries(Object.entries(options).filter(([name]) => name !== 'linesep')));

/** Refuses whole lines that are not UTF-8, since any guess at their code page could garble them. */
export function checkUtf8(text: TextFile, window: ByteWindow, start: number, end: number): void {
  const bytes = window.bytes.subarray(start, end);
  if (isUtf8(bytes)) return;
  const mended = encodeUtf8(decodeUtf8(bytes));
  const place = bytes.findIndex((byte, i) => byte !== mended[i]);
  const line = text.lineAt(window.offsetOf(place < 0 ? end : start + place));
  const advice = "Name the file's encoding with the option 'encoding', such as windows-1252.";
  throw unreadable(text.file.path, `line ${line} is not UTF-8. ${advice}`);
}

type Encoder = (text: string) => Uint8Array;

function utf16Encoder(name: string): Encoder {
  let mark = /e$/i.test(name) ? '' : '\ufeff';
  const isLittle = /le$/i.test(name);
  return (text) => {
    [text, mark] = [mark + text, ''];
    const bytes = new Uint8Array(2 * text.length);
    const view = viewOf(bytes);
    for (let i = 0; i < text.length; i++) view.setUint16(2 * i, text.charCodeAt(i), isLittle);
    return bytes;
  };
}

/** The platform only decodes code pages, so the table is made by decoding every byte. */
function codePageEncoder(name: string): Encoder {
  const size = /ascii$/i.test(name) ? 128 : 256;
  const everyByte = Uint8Array.from({ length: size }, (_, byte) => byte);
  let characters = '';
  try {
    // The web takes Latin-1 for windows-1252, which other readers do not.
    const isLatin1 = /^(iso-?8859-1|latin1)$/i.test(name);
    characters = isLatin1
      ? String.fromCharCode(...everyByte)
      : new TextDecoder(name).decode(everyByte, { stream: true });
  } catch {
    // An unknown name is refused below.
  }
  if (characters.length !== size) throw badOption('encoding', 'UTF-8, UTF-16 or a single-byte code page', name);
  const codes = new Map(Array.from(characters, (character, byte) => [character, byte]));
  codes.delete('\ufffd');
  return (text) =>
    Uint8Array.from(text, (character) => {
      const code = codes.get(character);
      if (code !== undefined) return code;
      throw runtimeError('MALFORMED_CHARACTER_CODING', `'${character}' cannot be written in ${name}.`);
    });
}

/** Encodes the pieces of one file, in order. */
export function encoderOf(options: Options): Encoder {
  const name = textOption(options, 'encoding') ?? textOption(options, 'charset') ?? 'utf-8';
  if (/^utf-?8$/i.test(name)) return encodeUtf8;
  return /^utf-?16([lb]e)?$/i.test(name) ? utf16Encoder(name) : codePageEncoder(name);
}
