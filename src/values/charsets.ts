import { runtimeError, type SparkError } from '../errors/errors.js';
import { viewOf } from './byte.js';
import { encodeUtf8 } from './utf8.js';

/** Each direction gives `undefined` for what the charset cannot hold. */
interface Charset {
  readonly encode: (text: string) => Uint8Array | undefined;
  readonly decode: (bytes: Uint8Array) => string | undefined;
}

const decoders = new Map<string, TextDecoder>();

function decodeStrictly(label: string, bytes: Uint8Array): string | undefined {
  if (!decoders.has(label)) decoders.set(label, new TextDecoder(label, { fatal: true, ignoreBOM: true }));
  try {
    return decoders.get(label)?.decode(bytes);
  } catch {
    return undefined;
  }
}

function latin1Text(bytes: Uint8Array): string {
  let text = '';
  for (let at = 0; at < bytes.length; at += 4096) text += String.fromCharCode(...bytes.subarray(at, at + 4096));
  return text;
}

export function latin1Bytes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

const oneByte = (beyond: RegExp): Charset => ({
  encode: (text) => (beyond.test(text) ? undefined : latin1Bytes(text)),
  decode(bytes): string | undefined {
    const text = latin1Text(bytes);
    return beyond.test(text) ? undefined : text;
  },
});

function utf16Bytes(text: string, isLittleEndian: boolean): Uint8Array {
  const bytes = new Uint8Array(2 * text.length);
  const units = viewOf(bytes);
  for (let i = 0; i < text.length; i++) units.setUint16(2 * i, text.charCodeAt(i), isLittleEndian);
  return bytes;
}

const utf16 = (label: 'utf-16le' | 'utf-16be'): Charset => ({
  encode: (text) => utf16Bytes(text, label === 'utf-16le'),
  decode: (bytes) => decodeStrictly(label, bytes),
});

const withoutMark = (text: string | undefined): string | undefined => text?.replace(/^\ufeff/, '');

/** Writes a byte-order mark and then big-endian units, and reads either order. */
const MARKED_UTF16: Charset = {
  encode: (text) => utf16Bytes(text && `\ufeff${text}`, false),
  decode: (bytes) =>
    withoutMark(decodeStrictly(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-16be', bytes)),
};

const UTF32: Charset = {
  encode(text): Uint8Array {
    const characters = [...text];
    const bytes = new Uint8Array(4 * characters.length);
    const units = viewOf(bytes);
    characters.forEach((character, i) => units.setUint32(4 * i, character.codePointAt(0) as number));
    return bytes;
  },
  decode(bytes): string | undefined {
    if (bytes.length % 4 !== 0) return undefined;
    const units = viewOf(bytes);
    const isLittleEndian = bytes.length > 0 && units.getUint32(0, true) === 0xfeff;
    const codes = Array.from({ length: bytes.length / 4 }, (_, i) => units.getUint32(4 * i, isLittleEndian));
    if (codes.some((code) => code > 0x10ffff)) return undefined;
    return withoutMark(codes.map((code) => String.fromCodePoint(code)).join(''));
  },
};

export const strictUtf8 = (bytes: Uint8Array): string | undefined => decodeStrictly('utf-8', bytes);

const CHARSETS = new Map<string, Charset>([
  ['us-ascii', oneByte(/[\x80-\uffff]/)],
  ['iso-8859-1', oneByte(/[\u0100-\uffff]/)],
  ['utf-8', { encode: encodeUtf8, decode: strictUtf8 }],
  ['utf-16', MARKED_UTF16],
  ['utf-16be', utf16('utf-16be')],
  ['utf-16le', utf16('utf-16le')],
  ['utf-32', UTF32],
]);

function charsetOf(name: string): Charset {
  const charset = CHARSETS.get(name.toLowerCase());
  if (charset) return charset;
  const known = [...CHARSETS.keys()].join(', ');
  throw runtimeError('INVALID_PARAMETER_VALUE.CHARSET', `There is no charset '${name}'. Choose from ${known}.`);
}

const malformed = (problem: string): SparkError => runtimeError('MALFORMED_CHARACTER_CODING', problem);

export function encodeText(text: string, charset: string): Uint8Array {
  const bytes = charsetOf(charset).encode(text);
  if (!bytes) throw malformed(`A string has a character that ${charset} lacks.`);
  return bytes;
}

export function decodeText(bytes: Uint8Array, charset: string): string {
  const text = charsetOf(charset).decode(bytes);
  if (text === undefined) throw malformed(`A binary value is not valid ${charset}.`);
  return text;
}
