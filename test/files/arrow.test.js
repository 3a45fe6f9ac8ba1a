import { finished } from '../../src/plan/working.js';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { scanSplit } from '../../src/sources/split.js';
import { arrowLibrary } from '../../src/platform/packages.js';
import { parseDataType } from '../../src/sql/parse.js';
import { fixedVector } from '../../src/vector/vector.js';
import { everything, folderOf, rowsOf, schemaOf, settings } from '../json/support.js';
import {
  encode,
  encodeChunks,
  fixture,
  fixtureBytes,
  LONG,
  openAs,
  ORDERS,
  ORDERS_SCHEMA,
  POLARS_ORDERS,
} from './support.js';

const open = (name) => openAs('arrow', fixture(name));

test.each(['orders.arrow', 'orders-lz4.arrow', 'orders-zstd.arrows', 'orders-legacy.arrows'])(
  "pyarrow's %s",
  (name) => {
    expect(schemaOf(open(name))).toBe(ORDERS_SCHEMA);
    expect(rowsOf(open(name))).toEqual(ORDERS);
  },
);

test.each(['polars-lz4.arrow', 'polars-zstd.arrows'])('%s', (name) => {
  expect(rowsOf(open(name))).toEqual(POLARS_ORDERS);
});

test('a gzipped stream', () => {
  expect(rowsOf(openAs('arrow', gzipSync(fixtureBytes('orders-legacy.arrows'))))).toEqual(ORDERS);
});

test('dictionaries, fixed-size, large and view types, and two columns of one name', () => {
  const source = open('layouts.arrow');
  expect(rowsOf(source)).toEqual([
    ['x', [1, 2], ['a'], 'a'],
    [null, null, [], null],
    ['y', [3, null], null, LONG],
    ['x', [5, 6], [LONG], ''],
  ]);
  expect(rowsOf(source, { usage: [false, false, false, true] })[0]).toEqual([null, null, null, 'a']);
});

test('a stream is read a batch at a time, and one that is cut short is refused when that is reached', () => {
  const source = openAs('arrow', fixtureBytes('orders-zstd.arrows').subarray(0, -20));
  const chunks = source.scan(everything(source), settings);
  expect(chunks.next().value.length).toBe(3);
  expect(() => chunks.next()).toThrow(/FAILED_READ_FILE.*cut short/);
});

test('a large file splits between its batches', () => {
  const length = 1 << 20;
  const chunks = [1, 2, 3].map((n) => ({ length, columns: [fixedVector(new Float64Array(length).fill(n))] }));
  const source = openAs('arrow', folderOf({ big: encodeChunks('arrow', parseDataType('x double').fields, chunks) }));
  const splits = structuredClone(finished(source.splits(everything(source), settings)));
  expect(splits.map((split) => [...scanSplit(split)].map(({ columns }) => columns[0].values[0]))).toEqual([
    [1, 2],
    [3],
  ]);
});

test.each([
  [{}, true],
  [{ stream: 'true' }, false],
])('apache-arrow reads what is written with %j', (options, isFile) => {
  const bytes = encode('arrow', ORDERS_SCHEMA, ORDERS, options);
  expect(bytes.toString('latin1', 0, 6) === 'ARROW1').toBe(isFile);
  expect([...arrowLibrary().tableFromIPC(bytes).getChild('note')]).toEqual(ORDERS.map((row) => row[1]));
});

test('a damaged length in the metadata is refused, not followed', () => {
  const bytes = encode('arrow', 'a int', [[1]], { stream: 'true' });
  // The list of two buffers, whose first lies at 0.
  const at = bytes.indexOf(Buffer.from([2, 0, 0, 0, ...new Uint8Array(8)]));
  bytes[at + 3] = 0x7f;
  expect(() => rowsOf(openAs('arrow', bytes))).toThrow(/FAILED_READ_FILE.*longer than its message/);
});
