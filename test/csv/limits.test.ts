import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { everything, settings, watchWarnings } from '../json/support.js';
import { open, read } from './support.js';

test('a record may have 250,000 cells, unless maxColumns allows more', () => {
  watchWarnings();
  const cells = (count: number) => `a\n${','.repeat(count - 1)}\n`;
  expect(read(cells(250_000), {}, 'c string')).toHaveLength(2);
  expect(() => read(cells(250_001), {}, 'c string')).toThrow(/FAILED_READ_FILE.*line 2 .*250000 cells.*'maxColumns'/);
  expect(read(cells(250_001), { maxcolumns: '250001' }, 'c string')).toHaveLength(2);
});

test('a first line without end is refused before it is read to its end', () => {
  const cut = gzipSync(','.repeat(5e6)).subarray(0, -100);
  expect(() => open(cut)).toThrow(/MALFORMED_CSV_RECORD.*line 1 /);
});

test('the limits do not count what a wrong guess at the dialect would make', () => {
  watchWarnings();
  expect(read('a;b\nc;d\n', { maxcharspercolumn: '1', maxcolumns: '2' })).toHaveLength(2);
  expect(read('"a\nb\nc\n', { maxcharspercolumn: '1' })).toHaveLength(3);
});

test('short records under a wide header come in batches of few rows', () => {
  watchWarnings();
  const header = Array.from({ length: 4096 }, (_, i) => `c${i}`).join();
  const source = open(`${header}\n${'1\n'.repeat(5000)}`, { header: 'true', inferschema: 'true' });
  expect(Array.from(source.scan(everything(source), settings), ({ length }) => length)).toEqual([2048, 2048, 904]);
});
