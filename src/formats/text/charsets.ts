// The platform decodes as the web does, and Spark as Java does. Where the two differ, this follows Java.
import { runtimeError } from '../../errors/errors.js';
import { encodeText } from '../../values/charsets.js';
import { badOption } from '../../settings/options.js';
import { viewOf } from '../../values/byte.js';
import { encodeUtf8 } from '../../values/utf8.js';
import { isUnicode, webLabelOf } from './charset-names.js';

/** Decodes a piece at a time, and is called once more with none. It throws on bytes that stand for nothing. */
type Decoder = (piece?: Uint8Array) => string;
export type Encoder = (text: string) => Uint8Array;

const MULTI_BYTE = /^(shift_jis|windows-(31j|949|950)|ms936|gb|big5|euc-|iso-2022)/;
const UNMAPPED = 0xfffd;

/** Without `stream`, Node 20 takes windows-1252 for Latin-1. */
const webText = (charset: string, bytes: Uint8Array): string =>
  new TextDecoder(webLabelOf(charset)).decode(bytes, { stream: true });

/** The character for each byte of a single-byte page. */
function codePage(charset: string): Uint16Array {
  const web = webText(charset, Uint8Array.from(Array(256).keys()));
  return Uint16Array.from(web, (character, byte) => {
    // The web fills the control range of ISO's pages with Microsoft's punctuation.
    if (byte < (charset.startsWith('iso-8859') ? 0xa0 : 0x80)) return byte;
    const isBeyond = charset === 'us-ascii' || (charset === 'tis-620' && byte < 0xa0);
    return isBeyond || /[\uf8c1-\uf8c8]/.test(character) ? UNMAPPED : character.charCodeAt(0);
  });
}

function singleByteDecoder(charset: string): Decoder {
  const page = codePage(charset);
  const decoder = new TextDecoder('utf-16le');
  return (piece = new Uint8Array(0)) => {
    const units = new Uint16Array(piece.length);
    for (let i = 0; i < piece.length; i++) units[i] = page[piece[i]];
    if (units.includes(UNMAPPED)) throw new RangeError('A byte stands for no character.');
    return decoder.decode(units);
  };
}

const JIS_SIGNS = ['\u2015\uff5e\u2225\uff0d\uffe0\uffe1\uffe2', '\u2014\u301c\u2016\u2212\xa2\xa3\xac'];

/** The signs that the web gives as Microsoft's variant of a page has them, and the same as Java gives them. */
const SIGNS: Readonly<Record<string, readonly string[]>> = {
  shift_jis: JIS_SIGNS,
  'euc-jp': JIS_SIGNS,
  gb2312: ['\xb7\u2014', '\u30fb\u2015'],
  gbk: ['\ue76c\u2295', '\u20ac\u2641'],
  big5: [
    '\u2027\ufe51\u2574\xaf\uff5e\u2295\u2299\uff0f\uff3c\u2215\ufe68\uffe5\uffe0\uffe1',
    '\u2022\uff64\uff3f\u203e\u223c\u2641\u2609\u2571\u2572\uff0f\uff3c\xa5\xa2\xa3',
  ],
};

/** Node gives three control characters of Shift_JIS in one another's places. */
const CONTROLS = Uint8Array.of(0x1a, 0x1c, 0x7f);

function multiByteDecoder(charset: string): Decoder {
  const decode = webDecoder(charset);
  const [webSigns, javaSigns] = SIGNS[charset] ?? ['', ''];
  const [web, java] = [webSigns + webText(charset, CONTROLS), javaSigns + String.fromCharCode(...CONTROLS)];
  const differing = new RegExp(`[${web}]`, 'g');
  // What Node gives for the characters that its tables lack, as for those that Korean Windows and Hong Kong added.
  const unknown = charset === 'big5' ? /[\x80-\x9f\ue000-\uf8ff]/ : charset === 'gb18030' ? undefined : /[\x80-\x9f]/;
  return (piece) => {
    const text = decode(piece);
    if (unknown?.test(text)) throw new RangeError('Some bytes stand for no known character.');
    return text.replace(differing, (sign) => java[web.indexOf(sign)]);
  };
}

function webDecoder(charset: string): Decoder {
  const decoder = new TextDecoder(webLabelOf(charset), { fatal: true, ignoreBOM: true });
  return (piece) => decoder.decode(piece, { stream: piece !== undefined });
}

const utf32Decoder =
  (isLittleEndian: boolean): Decoder =>
  (piece = new Uint8Array(0)) => {
    const view = viewOf(piece);
    const codeAt = (_: unknown, i: number): number => view.getUint32(4 * i, isLittleEndian);
    return String.fromCodePoint(...Array.from({ length: Math.ceil(piece.length / 4) }, codeAt));
  };

/** The byte order of UTF-16 and UTF-32 must be part of the name. */
export function decoderFor(charset: string): Decoder {
  if (charset.startsWith('utf-32')) return utf32Decoder(charset === 'utf-32le');
  if (isUnicode(charset)) return webDecoder(charset);
  return MULTI_BYTE.test(charset) ? multiByteDecoder(charset) : singleByteDecoder(charset);
}

function singleByteEncoder(charset: string): Encoder {
  const codes = new Map(Array.from(codePage(charset), (unit, byte) => [String.fromCharCode(unit), byte]));
  codes.delete(String.fromCharCode(UNMAPPED));
  return (text) =>
    Uint8Array.from(text, (character) => {
      const code = codes.get(character);
      if (code !== undefined) return code;
      const problem = `'${character}' cannot be written in ${charset}.`;
      throw runtimeError('MALFORMED_CHARACTER_CODING', `${problem} Leave the option 'encoding' out, to write UTF-8.`);
    });
}

/** Plain UTF-16 is big-endian, after a mark. Plain UTF-32 is big-endian too, and has none. */
function wideEncoder(charset: string): Encoder {
  let mark = charset === 'utf-16' ? '\ufeff' : '';
  return (text) => {
    [text, mark] = [mark + text, ''];
    if (charset.startsWith('utf-16')) return encodeText(text, charset === 'utf-16le' ? charset : 'utf-16be');
    const bytes = encodeText(text, 'utf-32');
    if (charset === 'utf-32le') for (let at = 0; at < bytes.length; at += 4) bytes.subarray(at, at + 4).reverse();
    return bytes;
  };
}

export function encoderFor(charset = 'utf-8'): Encoder {
  if (isUnicode(charset)) return charset === 'utf-8' ? encodeUtf8 : wideEncoder(charset);
  if (!MULTI_BYTE.test(charset)) return singleByteEncoder(charset);
  throw badOption('encoding', 'UTF-8, UTF-16, UTF-32 or a single-byte code page in writing', charset);
}
