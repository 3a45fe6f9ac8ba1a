import { PADDING, START } from '../../storage/byte-window.js';
import { Byte, viewOf } from '../../values/byte.js';
import { sequenceLength } from '../../values/utf8.js';

const TRUE_WORD = 0x65757274;
const NULL_WORD = 0x6c6c756e;
/** `alse` */
const FALSE_WORD = 0x65736c61;

/** Arrays and objects inside one another. Deeper text is malformed. */
export const MAX_JSON_DEPTH = 1000;
/**
 * The position that every reader returns for bad syntax. The byte there is a zero, at which the next reader fails in
 * turn, so a failure reaches the top with no test on the way.
 */
export const FAILED = 0;

/** JSON in a buffer, with a zero byte before and after it. No reader passes a zero, so none checks for the end. */
export class JsonText {
  readonly view: DataView;
  /** Where the last value that did not fit its column ends, or zero. */
  rejectedEnd = 0;
  /** The furthest place at which syntax was bad. */
  failedAt = 0;
  /** All ones while bytes above ASCII need checking, and zero once the whole text is known to be UTF-8. */
  unchecked = -1;

  constructor(
    readonly bytes: Uint8Array,
    /** Whether `NaN` and `Infinity` may stand without quotes. */
    readonly allowsNonNumeric: boolean,
    /** Whether a line break ends the text too. */
    readonly oneLine = false,
  ) {
    this.view = viewOf(bytes);
  }

  isBlankFrom(at: number): boolean {
    return this.bytes[skipSpace(this, at)] === 0;
  }

  /** A copy of `content`, which begins at {@link START}. */
  static of(content: Uint8Array, allowsNonNumeric: boolean): JsonText {
    const bytes = new Uint8Array(START + content.length + PADDING);
    bytes.set(content, START);
    return new JsonText(bytes, allowsNonNumeric);
  }
}

export function fail(text: JsonText, at: number): number {
  if (at > text.failedAt) text.failedAt = at;
  return FAILED;
}

export const isDigit = (byte: number): boolean => byte >= Byte.zero && byte <= Byte.nine;
export const opensContainer = (byte: number): boolean => byte === Byte.openArray || byte === Byte.openObject;
export const isLineBreak = (byte: number): boolean => byte === Byte.lineFeed || byte === Byte.carriageReturn;
export const isNull = (text: JsonText, at: number): boolean => text.view.getInt32(at, true) === NULL_WORD;
export const isTrue = (text: JsonText, at: number): boolean => text.view.getInt32(at, true) === TRUE_WORD;
export const isFalse = (text: JsonText, at: number): boolean =>
  text.bytes[at] === Byte.lowerF && text.view.getInt32(at + 1, true) === FALSE_WORD;

function spaceEnd({ bytes, oneLine }: JsonText, at: number): number {
  for (let byte = bytes[at]; byte === Byte.space || byte === Byte.tab || (!oneLine && isLineBreak(byte));)
    byte = bytes[++at];
  return at;
}

export const skipSpace = (text: JsonText, at: number): number =>
  text.bytes[at] > Byte.space ? at : spaceEnd(text, at);

/** Steps over `byte`, which must be at `at`. */
export const pass = (text: JsonText, at: number, byte: number): number =>
  text.bytes[at] === byte ? at + 1 : fail(text, at);

/**
 * Sets the top bit of the first byte in a word that is a quote, a backslash, a control character or `unchecked`.
 * Bits above that one mean nothing.
 */
export const specialBytes = (word: number, unchecked: number): number =>
  (((((word ^ 0x22222222) - 0x01010101) | ((word ^ 0x5c5c5c5c) - 0x01010101) | (word - 0x20202020)) & ~word) |
    (word & unchecked)) &
  0x80808080;

/** The place in its word of the byte that {@link specialBytes} found. */
export const firstSpecial = (marks: number): number => (31 - Math.clz32(marks & -marks)) >> 3;

const ESCAPED = new Int8Array(256).fill(-1);
for (const [letter, meaning] of ['""', '\\\\', '//', 'b\b', 'f\f', 'n\n', 'r\r', 't\t']) {
  ESCAPED[letter.charCodeAt(0)] = meaning.charCodeAt(0);
}

/** The UTF-16 unit that the escape at `at` stands for, or -1 if it is not one. */
export function escapedUnit(bytes: Uint8Array, at: number): number {
  if (bytes[at + 1] !== Byte.lowerU) return ESCAPED[bytes[at + 1]];
  let unit = 0;
  for (let i = at + 2; i < at + 6; i++) {
    const letter = (bytes[i] | 0x20) - Byte.lowerA;
    if (isDigit(bytes[i])) unit = unit * 16 + bytes[i] - Byte.zero;
    else if (letter >>> 0 < 6) unit = unit * 16 + letter + 10;
    else return -1;
  }
  return unit;
}

export const escapeLength = (bytes: Uint8Array, at: number): number => (bytes[at + 1] === Byte.lowerU ? 6 : 2);

function unusualStringEnd(text: JsonText, at: number): number {
  const { bytes } = text;
  for (;;) {
    const byte = bytes[at];
    if (byte === Byte.quote) return at + 1;
    let length = byte < Byte.space ? 0 : 1;
    if (byte > 0x7f) length = sequenceLength(bytes, at);
    else if (byte === Byte.backslash) length = escapedUnit(bytes, at) < 0 ? 0 : escapeLength(bytes, at);
    if (length === 0) return fail(text, at);
    at += length;
  }
}

/** Where the string whose quote is at `at` ends. */
function stringEnd(text: JsonText, at: number): number {
  const { view, unchecked } = text;
  let marks: number;
  for (at++; (marks = specialBytes(view.getInt32(at, true), unchecked)) === 0;) at += 4;
  at += firstSpecial(marks);
  return text.bytes[at] === Byte.quote ? at + 1 : unusualStringEnd(text, at);
}

export const keyEnd = (text: JsonText, at: number): number =>
  text.bytes[at] === Byte.quote ? stringEnd(text, at) : fail(text, at);

/** From the end of a key to the start of its value. */
export const skipColon = (text: JsonText, at: number): number =>
  skipSpace(text, pass(text, skipSpace(text, at), Byte.colon));

function digitsEnd(text: JsonText, at: number): number {
  const { bytes } = text;
  if (!isDigit(bytes[at])) return fail(text, at);
  while (isDigit(bytes[++at]));
  return at;
}

/** Whether a fraction or an exponent begins with this byte. */
export const continuesNumber = (byte: number): boolean => byte === Byte.point || (byte | 0x20) === Byte.lowerE;

/** Where the sign and whole part of a number end. */
export function integerEnd(text: JsonText, at: number): number {
  if (text.bytes[at] === Byte.minus) at++;
  return text.bytes[at] === Byte.zero ? at + 1 : digitsEnd(text, at);
}

/** From the end of a number's whole part to the end of the number. */
function fractionEnd(text: JsonText, at: number): number {
  const { bytes } = text;
  if (bytes[at] === Byte.point) at = digitsEnd(text, at + 1);
  if ((bytes[at] | 0x20) !== Byte.lowerE) return at;
  return digitsEnd(text, bytes[at + 1] === Byte.minus || bytes[at + 1] === Byte.plus ? at + 2 : at + 1);
}

export const startsNumber = ({ bytes }: JsonText, at: number): boolean =>
  isDigit(bytes[at]) || (bytes[at] === Byte.minus && isDigit(bytes[at + 1]));

function wordEnd(text: JsonText, at: number): number {
  if (isNull(text, at) || isTrue(text, at)) return at + 4;
  if (isFalse(text, at)) return at + 5;
  if (at === FAILED || !text.allowsNonNumeric) return fail(text, at);
  const word = /^(NaN|[+-]INF|[+-]?Infinity)/.exec(String.fromCharCode(...text.bytes.subarray(at, at + 9)));
  return word ? at + word[0].length : fail(text, at);
}

/** Most time goes here when fields are skipped, so the usual cases are spelled out: the compiler inlines only so much. */
function containerEnd(text: JsonText, at: number, depth: number): number {
  if (depth >= MAX_JSON_DEPTH) return fail(text, at);
  const { bytes } = text;
  const close = bytes[at] + 2;
  let byte = bytes[++at];
  if (byte <= Byte.space) byte = bytes[(at = spaceEnd(text, at))];
  if (byte === close) return at + 1;
  for (;;) {
    if (close === Byte.closeObject) {
      if (byte !== Byte.quote) return fail(text, at);
      at = stringEnd(text, at);
      if (bytes[at] !== Byte.colon && bytes[(at = spaceEnd(text, at))] !== Byte.colon) return fail(text, at);
      if ((byte = bytes[++at]) <= Byte.space) byte = bytes[(at = spaceEnd(text, at))];
    }
    if (byte > Byte.zero && byte <= Byte.nine) {
      do byte = bytes[++at];
      while (byte >= Byte.zero && byte <= Byte.nine);
      if (byte !== Byte.comma && continuesNumber(byte)) byte = bytes[(at = fractionEnd(text, at))];
    } else {
      at = byte === Byte.quote ? stringEnd(text, at) : valueEnd(text, at, depth + 1);
      byte = bytes[at];
    }
    if (byte <= Byte.space) byte = bytes[(at = spaceEnd(text, at))];
    if (byte !== Byte.comma) return byte === close ? at + 1 : fail(text, at);
    if ((byte = bytes[++at]) <= Byte.space) byte = bytes[(at = spaceEnd(text, at))];
  }
}

/** Checks the syntax of the value at `at`, and returns where it ends. */
export function valueEnd(text: JsonText, at: number, depth = 0): number {
  const byte = text.bytes[at];
  if (byte === Byte.quote) return stringEnd(text, at);
  if (startsNumber(text, at)) {
    at = integerEnd(text, at);
    return continuesNumber(text.bytes[at]) ? fractionEnd(text, at) : at;
  }
  return opensContainer(byte) ? containerEnd(text, at, depth) : wordEnd(text, at);
}

/** Like {@link valueEnd}, for a value that stands alone. Spark ignores what follows, unless it runs on from a word. */
export function rootEnd(text: JsonText, at: number): number {
  const end = valueEnd(text, at);
  const first = text.bytes[at];
  return first === Byte.quote || opensContainer(first) || text.bytes[end] <= Byte.space ? end : fail(text, end);
}

/**
 * Walks the array or object at `at`, and returns where it ends. `visit` is given where a value begins and, in an
 * object, where its key does; it returns where the value ends.
 */
export function eachChild(text: JsonText, at: number, visit: (value: number, key: number) => number): number {
  const close = text.bytes[at] + 2;
  at = skipSpace(text, at + 1);
  if (text.bytes[at] === close) return at + 1;
  for (;;) {
    const value = close === Byte.closeObject ? skipColon(text, keyEnd(text, at)) : at;
    if (value === FAILED) return FAILED;
    at = skipSpace(text, visit(value, at));
    if (text.bytes[at] !== Byte.comma) return pass(text, at, close);
    at = skipSpace(text, at + 1);
  }
}
