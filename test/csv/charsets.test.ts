import { describe, expect, test } from 'vitest';
import { watchWarnings } from '../json/support.js';
import JAVA from './charsets.json' with { type: 'json' };
import { read, written } from './support.js';

const hex = (text: string) => Buffer.from(text, 'hex');
const lineOf = (bytes: Uint8Array, encoding: string) => read(bytes, { encoding }, undefined, 'text').flat().join('\n');
const FORMATS = ['csv', 'json', 'text'];

test.each(Object.entries(JAVA))("%s is Java's", (encoding, { bytes, utf16 }) => {
  const text = hex(utf16).swap16().toString('utf16le');
  expect(lineOf(hex(bytes), encoding)).toBe(text);
  const write = () => written([[text]], { encoding }, 'text').toString('hex');
  if (/JIS|31j|EUC|GB|9[35]|Big/.test(encoding)) expect(write).toThrow(/single-byte code page in writing/);
  else expect(write()).toBe(`${bytes}0a`);
});

test.each([
  ['Cp1252 CP-1252 windows_1252 x-cp1252', '€Ð'],
  ['latin1 L1 ISO8859_1 8859_1 ISO_8859-1:1987 cp819 IBM-819 csISOLatin1', '\x80Ð'],
  ['latin5 ISO8859_9 iso-ir-148', '\x80Ğ'],
])('the names %s', (names, text) => {
  for (const encoding of names.split(' ')) {
    expect(lineOf(hex('80d0'), encoding)).toBe(text);
    expect(written([[text]], { encoding }, 'text')).toEqual(hex('80d00a'));
  }
});

test.each([
  ['US-ASCII', 'e9'],
  ['TIS-620', '80'],
  ['ISO-8859-11', 'db'],
  ['UTF-16LE', '610062'],
  ['UTF-32', '0000006100'],
])('%s refuses the bytes %s', (encoding, bytes) => {
  expect(() => lineOf(hex(bytes), encoding)).toThrow(/FAILED_READ_FILE.*cannot be decoded/);
});

test("a character that the platform's table lacks is refused, not garbled", () => {
  for (const [encoding, bytes, text] of [
    ['MS949', '8141', '갂'],
    ['Big5-HKSCS', '8740', '䏰'],
  ]) {
    let outcome: string;
    try {
      outcome = lineOf(hex(bytes), encoding);
    } catch (error) {
      outcome = String(error);
    }
    expect(outcome).toMatch(new RegExp(`^${text}$|cannot be decoded`));
  }
});

describe.each(FORMATS)('%s', (format) => {
  test.each(['UTF8', 'UTF-16', 'UTF-16LE', 'UTF_16BE', 'UTF-32', 'UTF-32LE', 'UTF-32BE'])(
    '%s reads back',
    (encoding) => {
      const rows = Array.from({ length: 3000 }, (_, i) => [`中Ċ😀${i}`]);
      for (const options of [{ encoding }, { encoding, linesep: '§' }])
        expect(read(written(rows, options, format), options, undefined, format)).toEqual(rows);
    },
  );

  test('letters that look like a byte-order mark read back', () => {
    const options = { encoding: 'ISO-8859-1' };
    for (const rows of [[['ÿþa']], [['þÿ\x80']]])
      expect(read(written(rows, options, format), options, undefined, format)).toEqual(rows);
  });

  test('a character that a page lacks is refused', () => {
    for (const encoding of ['ISO-8859-1', 'ISO-8859-9', 'ascii', 'l1'])
      expect(() => written([['€']], { encoding }, format)).toThrow(/cannot be written.*'encoding' out/);
  });
});

test('UTF-16 and UTF-32 are written as Spark writes them, and unmarked they are big-endian', () => {
  expect(written([['é']], { encoding: 'UTF-16' })).toEqual(hex('feff00e9000a'));
  expect(written([['é']], { encoding: 'UTF-32' })).toEqual(hex('000000e90000000a'));
  expect(lineOf(hex('4e2d0062'), 'UTF-16')).toBe('中b');
  expect(lineOf(hex('61006200'), 'UTF-16')).toBe('ab');
});

test('bytes that are not UTF-8 are kept in text and replaced in CSV and JSON, as in Spark', () => {
  const files = FORMATS.map((format) => written([[hex('61e962')]], {}, format).toString('latin1'));
  expect(files).toEqual(['a\xef\xbf\xbdb\n', '{"c0":"a\xef\xbf\xbdb"}\n', 'a\xe9b\n']);
  expect(written([[hex('e9')]], { encoding: 'UTF-16BE' })).toEqual(hex('fffd000a'));
});

test('the advice for a false byte-order mark works', () => {
  const [content, options] = [hex('efbbbfe9'), { encoding: 'latin1' }];
  expect(() => read(content, options)).toThrow(/Take the byte-order mark off/);
  expect(read(content.subarray(3), options)).toEqual([['é']]);
});

test('the advice for JSON in a code page works', () => {
  const warnings = watchWarnings();
  const content = Buffer.from('{"a":"é"}', 'latin1');
  expect(read(content, {}, 'a string', 'json')).toEqual([[null]]);
  expect(read(content, { encoding: 'Cp1252' }, 'a string', 'json')).toEqual([['é']]);
  expect(warnings).toEqual([expect.stringMatching(/'encoding'/)]);
});
