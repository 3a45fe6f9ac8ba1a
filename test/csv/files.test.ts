import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { XorShift } from '../../src/values/xorshift.js';
import { rowsOf, schemaOf, watchWarnings } from '../json/support.js';
import { type Cell, type Content, open, read, written } from './support.js';

const HEADED = { header: 'true', inferschema: 'true' };
const CLEAN = 'id,name\n1,Zoë\n2,"a ""b"""\n';

describe('forms of one file', () => {
  test.each<[string, Content]>([
    ['plain', CLEAN],
    ['a byte-order mark', `\ufeff${CLEAN}`],
    ['UTF-16', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
    ['gzip', gzipSync(CLEAN)],
    ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
    ['blank lines', `\n${CLEAN.replaceAll('\n', '\n \n')}`],
    ['semicolons', CLEAN.replaceAll(',', ';')],
    ['tabs', CLEAN.replaceAll(',', '\t')],
    ['a sep= line', `sep=|\r\n${CLEAN.replaceAll(',', '|')}`],
    ['backslashes', 'id,name\n1,Zoë\n2,"a \\"b\\""\n'],
  ])('%s', (_, content) => {
    const warnings = watchWarnings();
    const source = open(content, HEADED);
    expect(schemaOf(source)).toBe('struct<id:int,name:string>');
    expect(rowsOf(source)).toEqual([
      [1, 'Zoë'],
      [2, 'a "b"'],
    ]);
    expect(warnings).toEqual([]);
  });

  test('line breaks and backslashes in the cells of a spreadsheet', () => {
    expect(read('"a\nb",1\n"C:\\",2\n')).toEqual([
      ['a\nb', '1'],
      ['C:\\', '2'],
    ]);
  });

  test('a quote is refused only once the way of escaping is known', () => {
    const options = { unescapedquotehandling: 'RAISE_ERROR' };
    expect(read('"C:\\","a"\n', options)).toEqual([['C:\\', 'a']]);
    expect(() => read('"a\\"b"c",d\n', options)).toThrow(/not escaped/);
  });

  test('a single backslash inside quotes shows that backslashes are text', () => {
    expect(read(String.raw`"\\host\a, b",1`)).toEqual([[String.raw`\\host\a, b`, '1']]);
    expect(read(String.raw`""|"\\|"`, { sep: '|' })).toEqual([[null, '\\|']]);
  });

  test('a named separator is not second-guessed', () => {
    expect(read('a;b\n', { sep: ',' })).toEqual([['a;b']]);
  });
});

describe('ambiguous files name the option that settles them', () => {
  test('a legacy code page', () => {
    const content = Buffer.from('a\nZo\xeb \x80\n', 'latin1');
    for (const format of ['csv', 'text']) {
      expect(() => read(content, {}, undefined, format)).toThrow(/line 2 .*'encoding'/);
      expect(read(content, { encoding: 'windows-1252' }, undefined, format)).toEqual([['a'], ['Zoë €']]);
    }
  });

  test('a title', () => {
    expect(() => open(`Report\n\n${CLEAN}`, HEADED)).toThrow(/'skipRows'/);
    expect(read(`Report\n\n${CLEAN}`, { ...HEADED, skiprows: '1' })).toEqual(read(CLEAN, HEADED));
  });

  test('decimal commas and day-first dates', () => {
    const warnings = watchWarnings();
    const content = 'n;d\n1,5;01/02/1970\n1.234,25;02/01/1970\n';
    expect(schemaOf(open(content, HEADED))).toBe('struct<n:string,d:string>');
    expect(read(content, HEADED, 'n decimal(9,2), d string')[0]).toEqual([null, '01/02/1970']);
    expect(warnings).toEqual([
      expect.stringMatching(/decimalSeparator.*dateFormat/),
      expect.stringMatching(/line 2 .*decimalSeparator/),
    ]);
    expect(read(content, { ...HEADED, decimalseparator: ',', dateformat: 'dd/MM/yyyy' })).toEqual([
      [1.5, 31],
      [1234.25, 1],
    ]);
  });

  test('files whose columns are in different orders', () => {
    const warnings = watchWarnings();
    const files = ['a,b\n1,2\n', 'b,a\n3,4\n'];
    expect(read(files, HEADED)).toEqual([
      [1, 2],
      [3, 4],
    ]);
    expect(warnings).toEqual([expect.stringMatching(/input 2 .*enforceSchema/)]);
    expect(() => read(files, { ...HEADED, enforceschema: 'false' })).toThrow(/input 2 /);
  });
});

test('an unclosed quote spoils only its line', () => {
  const warnings = watchWarnings();
  expect(read('1,a\n2,"b\n3,"c"\n4,"d\n5,e\n').map((row) => (row as Cell[])[1])).toEqual(['a', 'b', 'c', 'd', 'e']);
  expect(warnings).toEqual([expect.stringMatching(/^2 malformed.*line 2 .*never closed/)]);
});

test('records may straddle the reads of a large file', () => {
  const rows = Array.from({ length: 20000 }, (_, i) => [`${i}`, `é\r\n"${'x'.repeat(i % 23)}`]);
  expect(read(written(rows, { linesep: '\r\n' }))).toEqual(rows);
  const lines = rows.map(([id]) => [id]);
  expect(read(written(lines, { linesep: '\r\n' }, 'text'), {}, undefined, 'text')).toEqual(lines);
  expect(
    read(
      written(
        rows.map((row) => [row[1]]),
        { linesep: '<>' },
        'text',
      ),
      { linesep: '<>' },
      undefined,
      'text',
    ),
  ).toEqual(rows.map((row) => [row[1]]));
});

describe('writing', () => {
  test('formulas can be kept as text', () => {
    expect(String(written([['=1+1', '@a', 'a=b']], { escapeformulas: 'true' }))).toBe("'=1+1,'@a,a=b\n");
  });

  test('an encoding that lacks a character refuses it', () => {
    expect([...written([['é€']], { encoding: 'windows-1252' })]).toEqual([0xe9, 0x80, 10]);
    expect(() => written([['😀']], { encoding: 'windows-1252' })).toThrow(/cannot be written/);
  });
});

describe('seeded fuzz', () => {
  const PIECES = ['a', '1', 'é', '😀', ',', ';', '\t', '"', '""', '\\', '\n', '\r\n', ' ', '#', 'sep='];
  const dice = (seed: number) => {
    const random = new XorShift(BigInt(seed));
    const below = (limit: number) => Math.floor(random.nextDouble() * limit);
    const text = (most: number) => Array.from({ length: below(most) }, () => PIECES[below(PIECES.length)]).join('');
    return { below, text };
  };

  test('what is written reads back with no options', () => {
    const { below, text } = dice(1);
    for (let round = 0; round < 600; round++) {
      const width = 1 + below(3);
      const rows = Array.from({ length: 1 + below(4) }, () => Array.from({ length: width }, () => text(5) || null));
      const content = written(rows);
      expect(read(content), JSON.stringify(String(content))).toEqual(rows);
    }
  });

  test('any text gives rows or a coded error', () => {
    watchWarnings();
    const { text } = dice(2);
    for (let round = 0; round < 500; round++) {
      const content = text(30);
      try {
        expect(read(content, HEADED).length).toBeLessThan(content.split('\n').length);
      } catch (error) {
        expect(error, JSON.stringify(content)).toHaveProperty('condition');
      }
    }
  });
});
