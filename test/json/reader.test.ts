import { finished } from '../../src/plan/working.js';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { scanSplit, type Split } from '../../src/sources/split.js';
import { STRING } from '../../src/types/data-type.js';
import { valueAt } from '../../src/vector/read.js';
import { everything, folderOf, open, rowsIn, rowsOf, schemaOf, settings, watchWarnings } from './support.js';

const RECORDS = [
  { id: 1, name: 'Zoë 😀', tags: ['a', 'b'] },
  { id: 2, name: 'x"]},\n', tags: [] },
];
const ROWS = RECORDS.map(({ id, name, tags }) => [BigInt(id), name, tags]);
const asLines = (records: object[]) => records.map((record) => `${JSON.stringify(record)}\n`).join('');
const LINES = asLines(RECORDS);
const bytes = (text: string) => Buffer.from(text);
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const numbered = (count: number) => Array.from({ length: count }, (_, id) => ({ id, text: 'é'.repeat(id % 40) }));

describe('forms of one file', () => {
  test.each([
    ['plain', bytes(LINES)],
    ['no last line break', bytes(LINES.trimEnd())],
    ['a byte-order mark', bytes(`\ufeff${LINES}`)],
    ['CRLF', bytes(LINES.replaceAll('\n', '\r\n'))],
    ['CR', bytes(LINES.replaceAll('\n', '\r'))],
    ['blank lines', bytes(`\n \t\n${LINES.replaceAll('\n', ' \n\n')}  `)],
    ['commas after the lines', bytes(LINES.replaceAll('\n', ',\n'))],
    ['one line', bytes(LINES.replaceAll('\n', ''))],
    ['UTF-16LE', utf16(`\ufeff${LINES}`)],
    ['UTF-16BE', utf16(`\ufeff${LINES}`).swap16()],
    ['UTF-16 without a mark', utf16(LINES)],
    ['UTF-32', new Uint8Array(Uint32Array.from(`\ufeff${LINES}`, (character) => character.codePointAt(0)!).buffer)],
    ['an array', bytes(JSON.stringify(RECORDS))],
    ['a pretty array', bytes(JSON.stringify(RECORDS, null, 2))],
    ['an array with a record a line', bytes(`[${LINES.trimEnd().replace('\n', ',\n')}]`)],
    ['pretty objects', bytes(RECORDS.map((record) => JSON.stringify(record, null, '\t')).join('\r\n'))],
    ['gzip', gzipSync(LINES)],
    ['gzip in two members', Buffer.concat(RECORDS.map((record) => gzipSync(asLines([record]))))],
    ['gzip of pretty UTF-16', gzipSync(utf16(`\ufeff${JSON.stringify(RECORDS, null, 2)}`))],
  ])('%s', (_, content) => {
    const warnings = watchWarnings();
    expect(rowsOf(open(content))).toEqual(ROWS);
    expect(rowsOf(open(folderOf({ 'a.json': content })))).toEqual(ROWS);
    expect(warnings).toEqual([]);
  });

  test.each([
    ['lines', asLines],
    ['an array on one line', (records: object[]) => JSON.stringify(records)],
    ['a pretty array', (records: object[]) => JSON.stringify(records, null, 1)],
    ['gzip', (records: object[]) => gzipSync(asLines(records))],
    ['UTF-16', (records: object[]) => utf16(asLines(records))],
  ])('%s streams across many windows, beginning with a small one', (_, write) => {
    const records = [...numbered(8000), { id: -1, text: 'long'.repeat(400_000) }, ...numbered(3)];
    const source = open(folderOf({ 'a.json': write(records) }));
    const [first] = source.scan(everything(source), settings);
    expect(first.length).toBeLessThan(2000);
    expect(rowsOf(source).join('|') === records.map(({ id, text }) => [id, text]).join('|')).toBe(true);
  });

  test('a legacy code page is never garbled', () => {
    const warnings = watchWarnings();
    const content = Buffer.from('{"a":"x"}\n{"a":"caf\xe9"}\n', 'latin1');
    expect(rowsOf(open(content, 'a string'))).toEqual([['x'], [null]]);
    expect(warnings).toEqual([expect.stringMatching(/line 2 .* not UTF-8.*'encoding'/)]);
    expect(rowsOf(open(content, 'a string', { encoding: 'windows-1252' }))).toEqual([['x'], ['café']]);
  });

  test('comments may lie between and inside documents', () => {
    const content = bytes('// rows\n[ /* ] */ {"a": 1 // }\n}, {"a": 2} ]');
    expect(rowsOf(open(content, undefined, { multiline: 'true', allowcomments: 'true' }))).toEqual([[1n], [2n]]);
  });
});

describe('malformed records', () => {
  test('one warning counts them all and places the first', () => {
    const warnings = watchWarnings();
    const folder = folderOf({ 'a.json': '{"a":1}\n', 'b.json': '{"a":2}\r\n\r\n{"a":"x"}\r\n{', 'c.json': 'oops' });
    expect(rowsOf(open(folder, 'a int'))).toEqual([[1], [2], [null], [null], [null]]);
    expect(warnings).toHaveLength(1);
    expect(warnings[0]).toContain('3 malformed records');
    expect(warnings[0]).toContain(`line 3 of ${join(folder, 'b.json')} has a value that does not fit`);
  });

  test('a line that is cut short does not take in the next', () => {
    watchWarnings();
    expect(rowsOf(open(bytes('{"a":1}\n{"a":\n{"a":3}\n'), 'a int'))).toEqual([[1], [null], [3]]);
    expect(rowsOf(open(bytes('{\n{"a":3}\n'), 'a int'))).toEqual([[null], [3]]);
  });

  test('text after a record is reported', () => {
    const warnings = watchWarnings();
    expect(rowsOf(open(bytes('{"a":1}"a":2}\n'), 'a int'))).toEqual([[1]]);
    expect(warnings).toEqual([expect.stringMatching(/line 1 /)]);
  });

  test.each(['[\n{"a":1},\n{"a":', '[\n{"a":1},\n', '[\n{"a":1},\n{"a" 2}\n]', '// rows\n[\n{\n"a":1}]'])(
    'the array %j keeps its good rows',
    (text) => {
      const warnings = watchWarnings();
      expect(rowsOf(open(bytes(text), 'a int', { mode: 'DROPMALFORMED' }))).toEqual([[1]]);
      expect(warnings).toEqual([expect.stringMatching(/^1 malformed record/)]);
    },
  );

  test('FAILFAST names the file and the line', () => {
    const path = join(folderOf({ 'a.json': '{"a":1}\n{"a":}' }), 'a.json');
    expect(() => rowsOf(open(path, 'a int', { mode: 'failfast' }))).toThrow(`line 2 of ${path} is not valid JSON`);
  });

  test('deep nesting never overflows the stack', () => {
    const warnings = watchWarnings();
    const nested = (depth: number) => bytes(`{"a":1,"b":${'['.repeat(depth)}${']'.repeat(depth)}}`);
    expect(rowsOf(open(nested(900), 'a int'))).toEqual([[1]]);
    expect(rowsOf(open(nested(100_000), 'a int'))).toEqual([[null]]);
    expect(warnings).toEqual([expect.stringContaining('1000 deep')]);
    expect(() => open(nested(900))).toThrow('NESTING_TOO_DEEP');
  });

  test('keys without end are refused by inference, and read as a map', () => {
    const content = bytes(Array.from({ length: 100_001 }, (_, i) => `{"m":{"k${i}":1}}\n`).join(''));
    expect(() => open(content)).toThrow('TOO_MANY_FIELDS');
    expect(rowsOf(open(content, 'm map<string,int>')).at(-1)).toEqual([[['k100000', 1]]]);
  });

  test.each([
    ['empty', '', 'UNABLE_TO_INFER_SCHEMA'],
    ['CSV', 'a,b\n1,2\n', 'UNABLE_TO_INFER_SCHEMA'],
    ['Parquet', 'PAR1\x15\x04', 'FAILED_READ_FILE'],
    ['cut gzip', gzipSync(asLines(numbered(500))).subarray(0, 900), 'FAILED_READ_FILE'],
    ['damaged gzip', gzipSync(LINES).fill(7, 20, 30), 'FAILED_READ_FILE'],
  ])('a file that is %s gets a coded error that names it', (_, content, condition) => {
    expect(() => open(folderOf({ 'bad.json': content }))).toThrow(new RegExp(`^\\[${condition}.*bad\\.json`));
  });
});

describe('paths', () => {
  const numberedFiles = (...names: string[]) =>
    folderOf(Object.fromEntries(names.map((name, i) => [name, `{"n":${i}}`])));
  const numbers = (input: string | string[], options = {}) =>
    rowsOf(open(input, 'n int', options)).map((row) => row[0]);

  test('folders, lists, globs and URIs', () => {
    const folder = numberedFiles('a.json', 'b c.json', 'd.txt', 'sub/e.json', '_SUCCESS', '.a.crc', 'f[1].json');
    expect(numbers(folder)).toEqual([0, 1, 2, 6]);
    expect(numbers([join(folder, 'd.txt'), join(folder, 'sub')])).toEqual([2, 3]);
    expect(numbers(join(folder, '[a-c]*.json'))).toEqual([0, 1]);
    expect(numbers(join(folder, '{d.txt,*/?.json}'))).toEqual([2, 3]);
    expect(numbers(join(folder, 'f[1].json'))).toEqual([6]);
    expect(numbers(pathToFileURL(join(folder, 'b c.json')).href)).toEqual([1]);
    expect(numbers(folder, { recursivefilelookup: 'true', pathglobfilter: '*.json' })).toEqual([0, 1, 6, 3]);
    expect(numbers(folder, { modifiedbefore: '2000-01-01T00:00:00' })).toEqual([]);
    expect(() => open(join(folder, '*.csv'))).toThrow('PATH_NOT_FOUND');
  });

  test('a file that vanishes is an error, unless that is allowed', () => {
    const folder = numberedFiles('a.json', 'b.json');
    const [strict, lenient] = [open(folder), open(folder, undefined, { ignoremissingfiles: 'true' })];
    rmSync(join(folder, 'a.json'));
    expect(() => rowsOf(strict)).toThrow(/FILE_NOT_EXIST.*a\.json/);
    expect(rowsOf(lenient)).toEqual([[1n]]);
  });

  test('key=value folders are typed columns, and filters skip them unread', () => {
    const folder = numberedFiles('y=10/d=1970-01-02/s=a%2Fb/a.json', 'y=9/d=__HIVE_DEFAULT_PARTITION__/s=1/a.json');
    const source = open(folder);
    expect(schemaOf(source)).toBe('struct<n:bigint,y:int,d:date,s:string>');
    expect(rowsOf(source)).toEqual([
      [0n, 10, 1, 'a/b'],
      [1n, 9, null, '1'],
    ]);
    expect(schemaOf(open(folder, 'y string, n int'))).toBe('struct<n:int,y:string,d:date,s:string>');
    expect(schemaOf(open(join(folder, 'y=10'), undefined, { basepath: folder }))).toBe(schemaOf(source));
    rmSync(join(folder, 'y=10'), { recursive: true });
    expect(rowsOf(source, { filters: [{ column: 1, operator: '<', values: [10] }] })).toHaveLength(1);
    expect(rowsOf(source, { filters: [{ column: 2, operator: 'isnull', values: [] }] })).toHaveLength(1);
    expect(() => open(numberedFiles('a=1/x.json', 'b=1/x.json'))).toThrow('CONFLICTING_PARTITION_COLUMN_NAMES');
  });

  test('a scan can add the URI of the file', () => {
    const path = join(numberedFiles('a b.json'), 'a b.json');
    const source = open(path);
    const [{ columns }] = source.scan({ ...everything(source), fileColumn: true }, settings);
    expect(valueAt(columns[1], STRING, 0)).toBe(pathToFileURL(path).href);
  });
});

test('only the fields that are used are read', () => {
  const source = open(bytes('{"a":1,"s":[{"x":2,"y":"z"}]}'));
  expect(rowsOf(source, { usage: [false, [false, true]] })).toEqual([[null, [[null, 'z']]]]);
});

test('splits survive cloning, and give the rows and the warning of one scan', () => {
  const warnings = watchWarnings();
  const padded = Array.from({ length: 3000 }, (_, id) => ({ id, pad: 'x'.repeat(id === 2000 ? 9 << 20 : 2000) }));
  const source = open(folderOf({ 'a.json': `\ufeff${asLines(padded)}oops\n{"id":7}` }), 'id int');
  const splits = structuredClone(finished(source.splits!(everything(source), settings))) as Split[];
  const reports: unknown[] = [];
  function* chunks() {
    for (const split of splits) reports.push(structuredClone(yield* scanSplit(split)));
  }
  const rows = rowsIn(source, chunks());
  source.finish!(reports);
  expect(splits).toHaveLength(4);
  expect(rows).toEqual([...padded.map(({ id }) => [id]), [null], [7]]);
  expect(rowsOf(source)).toEqual(rows);
  expect(warnings).toEqual([expect.stringContaining('line 3001 '), warnings[0]]);
});
