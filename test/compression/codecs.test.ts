import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { isGzipName, kindOfName } from '../../src/cli/file-kinds.js';
import { openSource } from '../../src/sources/open.js';
import { XorShift } from '../../src/values/xorshift.js';
import { XXH64, Xxh64Stream } from '../../src/values/xxhash.js';
import { everything, folderOf, open, rowsIn, rowsOf, settings, watchWarnings } from '../json/support.js';

const FIXTURES = join(import.meta.dirname, 'fixtures');
const named = (pattern: RegExp) => readdirSync(FIXTURES).filter((name) => pattern.test(name));
const bytesOf = (name: string) => readFileSync(join(FIXTURES, name));
const pathOf = (name: string, content: string | Uint8Array) => join(folderOf({ [name]: content }), name);
const openAs = (format: string, path: string, options = {}) => openSource({ format, paths: [path], options }, settings);
const linesOf = (name: string, content: string | Uint8Array, options = {}) =>
  rowsOf(openAs('text', pathOf(name, content), options)).flat();

const SCHEMA = 'id int, text string';
const ROWS = Array.from({ length: 150 }, (_, id) => [id, `é${id % 7}`.repeat(600)]);
const UNREADABLE = expect.objectContaining({ condition: 'FAILED_READ_FILE.NO_HINT' });

describe.each(named(/^(?!long).*\.json\./))('%s', (name) => {
  const bytes = bytesOf(name);

  test('by path, in memory, and twice end to end', () => {
    expect(rowsOf(open(join(FIXTURES, name), SCHEMA))).toEqual(ROWS);
    expect(rowsOf(open(bytes, SCHEMA))).toEqual(ROWS);
    expect(rowsOf(open(Buffer.concat([bytes, bytes]), SCHEMA))).toEqual([...ROWS, ...ROWS]);
  });

  test('cut short, it gives whole rows and then an error', () => {
    const warnings = watchWarnings();
    for (const size of [1, 3, 9, 40, bytes.length >> 1, bytes.length - 5, bytes.length - 1]) {
      const source = open(pathOf(name, Buffer.concat([bytes, bytes.subarray(0, size)])), SCHEMA);
      const rows: unknown[] = [];
      expect(() => {
        for (const chunk of source.scan(everything(source), settings)) rows.push(...rowsIn(source, [chunk]));
      }).toThrow(UNREADABLE);
      expect(rows).toEqual([...ROWS, ...ROWS].slice(0, Math.max(rows.length, ROWS.length)));
      expect(() => rowsOf(open(pathOf(name, bytes.subarray(0, size)), SCHEMA))).toThrow(UNREADABLE);
    }
    expect(warnings).toEqual([]);
  });

  test('seeded damage gives an error, unless it is harmless or the file has no checksum', () => {
    const random = new XorShift(1n);
    const below = (limit: number) => Math.floor(random.nextDouble() * limit);
    const whole = linesOf(name, bytes).join('\n');
    for (let round = 0; round < 12; round++) {
      const at = 10 + below(bytes.length - 10);
      let text: string;
      try {
        text = linesOf(name, Uint8Array.from(bytes).with(at, bytes[at] ^ (1 << below(8)))).join('\n');
      } catch (error) {
        expect(error).toEqual(UNREADABLE);
        continue;
      }
      if (!/snappy|lz4/.test(name)) expect(text === whole, `byte ${at}`).toBe(true);
    }
  });
});

test.each(named(/\.csv\./))('%s', (name) => {
  expect(rowsOf(openAs('csv', join(FIXTURES, name), { header: 'true', inferschema: 'true' }))).toEqual(
    ROWS.slice(0, 3),
  );
});

test.each(named(/^empty/))('%s has no rows', (name) => {
  expect(linesOf(name, bytesOf(name))).toEqual([]);
  expect(linesOf('unnamed', bytesOf(name))).toEqual([]);
  expect(linesOf(name, '')).toEqual([]);
});

test.each(named(/^runs/))('%s streams', (name) => {
  const source = openAs('text', join(FIXTURES, name));
  const lengths = Array.from(source.scan(everything(source), settings), ({ length }) => length);
  expect(Math.max(...lengths)).toBeLessThan(4);
  expect(lengths.reduce((sum, length) => sum + length)).toBe(20);
});

describe('zstd', () => {
  const frame = bytesOf('fast.json.zst');

  test('a window of gigabytes is no matter if the text is short', () => {
    expect(rowsOf(open(bytesOf('long.json.zst'), SCHEMA))).toEqual(ROWS);
  });

  test('skippable frames are skipped', () => {
    const skippable = Buffer.from('532a4d1803000000616263', 'hex');
    expect(rowsOf(open(Buffer.concat([skippable, frame, skippable]), SCHEMA))).toEqual(ROWS);
  });

  test.each([
    ['a dictionary', '28b52ffd015807', /needs a dictionary/],
    ['a gigabyte in one window', '28b52ffda000000040020010', /window of over 128 MiB/],
  ])('%s is refused', (_, hex, message) => {
    expect(() => linesOf('a.zst', Buffer.from(hex, 'hex'))).toThrow(message);
  });

  test('the checksum is XXH64, however its bytes are cut', () => {
    const bytes = Uint8Array.from({ length: 140 }, (_, i) => i * 167);
    for (let size = 0; size < bytes.length; size++) {
      const [checksum, step] = [new Xxh64Stream(), 1 + ((size * 7) % 70)];
      for (let at = 0; at < size; at += step) checksum.add(bytes.subarray(at, Math.min(size, at + step)));
      expect(checksum.value()).toBe(XXH64.bytes(bytes, 0, size, 0n));
    }
  });
});

test.each([0, 1, 3, 9])('deflate at level %i needs no name', (level) => {
  const lines = Array.from({ length: 40_000 }, (_, i) => `line ${i}`);
  expect(linesOf('unnamed', deflateSync(lines.join('\n'), { level })).join()).toBe(lines.join());
  expect(linesOf('unnamed', deflateSync('a', { level, windowBits: 9 }))).toEqual(['a']);
});

test.each([
  ...['x^', 'x^2,y', 'x^2 + é'.repeat(999), 'x\x01y', 'HK,1', '80,1', 'x', '\x01a\x01b', '\0'.repeat(16)],
  ...['BZh', 'BZh9,1', 'ORC,1', 'Obj\x011', 'PK,1', 'PARENT', 'SEQ,1', 'GIF89a', '%PDF-1.4 is old', 'Rar!'],
])('a text that begins like a magic number is text: %#', (text) => {
  expect(linesOf('a.txt', text)).toEqual([text]);
});

test('a text with the name of a codec, or in a code page, is text', () => {
  for (const extension of ['gz', 'zst', 'bz2', 'deflate', 'snappy', 'lz4'])
    expect(linesOf(`a.${extension}`, 'plain')).toEqual(['plain']);
  expect(linesOf('a.txt', Buffer.from('x\xda,\xe9', 'latin1'), { encoding: 'latin1' })).toEqual(['xÚ,é']);
});

describe('files of other kinds are refused by name', () => {
  const tar = `${'a.json'.padEnd(257, '\0')}ustar\x0000`.padEnd(512, '\0') + '{"a":1}\n';
  const raw = (text: string) => Buffer.from(text, 'latin1');

  test.each<[string, Uint8Array]>([
    ['a tar archive', raw(tar)],
    ['gzip data.* a tar archive', gzipSync(raw(tar))],
    ['deflate data.* a tar archive', deflateSync(raw(tar))],
    ['a zip archive', raw('PK\x03\x04\x14\0')],
    ['a zip archive', raw('PK\x05\x06\0\0')],
    ['a spreadsheet', raw(`${'PK\x03\x04'.padEnd(30, '\0')}[Content_Types].xml`)],
    ['an .xls', raw('\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1')],
    ['a 7z', raw('7z\xbc\xaf\x27\x1c\0\x04')],
    ['a rar', raw('Rar!\x1a\x07\x01\0')],
    ['xz', raw('\xfd7zXZ\0')],
    ['LZMA', raw(']\0\0\x80\0\xff\xff\xff\xff\xff\xff\xff\xff')],
    ['the lz4 command', raw('\x04"M\x18d@')],
    ['twice, with gzip and then gzip', gzipSync(gzipSync('a'))],
    ['twice, with zstd and then gzip', gzipSync(bytesOf('fast.json.zst'))],
    ['an Avro', raw('Obj\x01\x04\x16avro.schema')],
    ['an ORC', raw('ORC\x11\0\0\n\x06')],
    ['an ORC', raw('ORC\n\x0b\n\x03\0\0\0')],
    ['an SQLite', raw('SQLite format 3\0')],
    ['a PDF', raw('%PDF-1.4\n1 0 obj')],
  ])('%s', (kind, bytes) => {
    for (const format of ['json', 'csv', 'text']) {
      const read = () => rowsOf(openAs(format, pathOf('a.lz4', bytes), { encoding: 'latin1' }));
      expect(read).toThrow(new RegExp(kind));
      expect(read).toThrow(UNREADABLE);
    }
  });
});

test("the command knows each codec's extension, and writes only gzip", () => {
  for (const name of named(/./)) expect(kindOfName(name)?.format).toBe(name.split('.')[1].replace('txt', 'text'));
  expect(['a.csv.GZ', 'a.csv', 'a.parquet.snappy'].map(isGzipName)).toEqual([true, false, false]);
  expect(() => isGzipName('a.json.zst')).toThrow(/not written with zstd/);
});
