// The kernel must give what the general code gives: rows, schemas, warnings and errors.
import { gzipSync } from 'node:zlib';
import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { PlainColumns } from '../../src/formats/csv/plain-columns.js';
import { CsvTokenizer } from '../../src/formats/csv/tokenizer.js';
import { everything, rowsIn, schemaOf, settings, watchWarnings } from '../json/support.js';
import { dice, outcomeOf, randomFile, rounds } from './random-files.js';
import { open, read } from './support.js';

// A thread takes up the kernel once it has met enough text.
beforeAll(() => void read('a\n'.repeat(1 << 15)));
afterEach(() => void vi.restoreAllMocks());

function withoutKernels<T>(step: () => T): T {
  vi.stubGlobal('WebAssembly', undefined);
  try {
    return step();
  } finally {
    vi.unstubAllGlobals();
  }
}

function expectAgreement(warnings: string[], step: () => unknown, note?: unknown): void {
  const expected = withoutKernels(() => outcomeOf(warnings, step));
  expect(outcomeOf(warnings, step), JSON.stringify(note)).toEqual(expected);
}

test('seeded files, some of them damaged', () => {
  const [warnings, random] = [watchWarnings(), dice(1)];
  const batches = vi.spyOn(PlainColumns.prototype, 'prepare');
  for (let round = 0; round < rounds(400); round++) {
    const { content, options, schema } = randomFile(random, 25);
    const batchSize = random.pick([2, 7, 1000]);
    const usage = Array.from({ length: 60 }, () => random.below(5) > 0);
    const note = { round, content: String(content), options, schema };
    function rows() {
      const source = open(content, options, schema);
      const request = { ...everything(source), usage: usage.slice(0, source.fields.length) };
      return rowsIn(source, source.scan(request, { ...settings, batchSize }));
    }
    expectAgreement(warnings, rows, note);
    expectAgreement(warnings, () => schemaOf(open(content, options)), note);
  }
  expect(batches.mock.calls.length).toBeGreaterThan(rounds(400));
});

test.each([
  [String.raw`"a""b""""",""""`, {}],
  [String.raw`"a\"b\\\\\"\x","\\"`, {}],
  [String.raw`"C:\","\\host"""`, {}],
  [String.raw`"a\\\"","b""c"`, { escape: '\\' }],
  ['5" by 3"",a"', {}],
  ['"a\r\nb","c" ', {}],
  ['"a"b,c', {}],
  ['a,"b', {}],
])('%s at every place in a block', (cells, options) => {
  const warnings = watchWarnings();
  for (const lead of ['x,', '"x']) {
    const lines = Array.from({ length: 130 }, (_, i) => {
      const padding = 'x'.repeat(i);
      return lead === 'x,' ? `${padding},${cells}` : `x,${cells.replace(/^"?/, (quote) => quote + padding)}`;
    });
    const contents = lines.map((line) => `${line}\r\n${line}\r\n`);
    expectAgreement(warnings, () => read(contents, options, 'a string, b string, c string'));
  }
});

test('one odd record in a thousand leaves the others to the kernel', () => {
  const lines = Array.from({ length: 20_000 }, (_, i) => (i % 1000 === 999 ? `+${i},"a" ` : `${i},"a\\\\\n"`));
  const tokenized = vi.spyOn(CsvTokenizer.prototype, 'read');
  const source = open(`${lines.join('\n')}\n`, { inferschema: 'true' });
  expect(schemaOf(source)).toBe('struct<_c0:int,_c1:string>');
  const rows = rowsIn(source, source.scan(everything(source), settings));
  expect(rows).toEqual(lines.map((_, i) => [i, i % 1000 === 999 ? 'a' : 'a\\\n']));
  expect(tokenized.mock.calls.length).toBeLessThan(1000);
});

test("records that outgrow the kernel's memory", () => {
  const long = 'é"\n'.repeat(900_000);
  const content = `1,a\n2,"${long.replaceAll('"', '""')}"\n${'3,b\n'.repeat(5)}`;
  const rows = read(content, {}, 'n int, text string') as [number, string][];
  expect(rows.map(([n, text]) => [n, text === long || text])).toEqual([
    [1, 'a'],
    [2, true],
    ...Array(5).fill([3, 'b']),
  ]);
});

test('more cells than the kernel can note at once', () => {
  watchWarnings();
  const content = `1,2\n${','.repeat(1_300_000)}\n3,4\n`;
  expect(read(content, { maxcolumns: '-1' }, 'a int, b int')).toEqual([
    [1, 2],
    [null, null],
    [3, 4],
  ]);
});

test('a compressed file that is cut short', () => {
  const packed = gzipSync(Array.from({ length: 30_000 }, (_, i) => `${i},"${i * 7919}\n"\r\n`).join(''));
  const step = () =>
    read(packed.subarray(0, packed.length - 20_000), { ignorecorruptfiles: 'true' }, 'a int, b string');
  const warnings = watchWarnings();
  expectAgreement(warnings, step);
  expect(step().length).toBeGreaterThan(10_000);
});
