import assert from 'node:assert/strict';
import { describe, expect, test } from 'vitest';
import { toArrowTable } from '../../src/arrow/export.js';
import { chunksFromArrow, isArrowData } from '../../src/arrow/import.js';
import { arrowLibrary } from '../../src/platform/packages.js';
import { chunksFromRows } from '../../src/rows/values-in.js';
import { rowsOf } from '../../src/rows/values-out.js';
import { settingsOf } from '../../src/settings/settings.js';
import * as T from '../../src/types/data-type.js';
import { typeName } from '../../src/types/type-names.js';
import { sliceChunk } from '../../src/vector/batch.js';
import { take } from '../../src/vector/gather.js';
import { valuesOf } from '../../src/vector/read.js';
import { selectionOf } from '../../src/vector/vector.js';
import { randomFields, randomOf, randomRow } from './random-data.js';

const A = arrowLibrary();
const settings = settingsOf({});
const throughIpc = (table) => A.tableFromIPC(A.tableToIPC(table));
const tableOf = (data) => new A.Table({ c: new A.Vector([data]) });
const make = (type, data, more) => A.makeData({ type, data, ...more });
const ints = (...values) => make(new A.Int32(), Int32Array.from(values));
const longs = (...values) => BigInt64Array.from(values, BigInt);
const nulls = (bits) => ({ nullBitmap: Uint8Array.of(bits), nullCount: -1 });
const item = (child) => new A.Field('item', child.type);
const list = (offsets, child, more) =>
  make(new A.List(item(child)), undefined, { valueOffsets: offsets, child, ...more });
const bytes = (text) => new TextEncoder().encode(text);

function rowsIn(table) {
  const { fields, chunks } = chunksFromArrow(table);
  return chunks.flatMap((chunk) => rowsOf(chunk, fields, settings));
}

function read(data) {
  const { fields, chunks } = chunksFromArrow(tableOf(data));
  return [typeName(fields[0].type), chunks.flatMap(({ columns }) => valuesOf(columns[0], fields[0].type))];
}

test('every type survives export, IPC, slicing and import', () => {
  for (let seed = 0; seed < 300; seed++) {
    const random = randomOf(seed);
    const fields = randomFields(random, 3);
    const rows = Array.from({ length: 40 }, () => randomRow(random, fields));
    const [whole] = chunksFromRows(rows, T.structType(fields), settings).chunks;
    const picks = Int32Array.from(random.list(30, () => random.int(40)));
    const picked = { length: picks.length, columns: whole.columns.map((vector) => take(vector, selectionOf(picks))) };
    const cut = random.int(40);
    const table = toArrowTable(fields, [sliceChunk(whole, cut, 40), sliceChunk(whole, 0, 0), picked]);
    const expected = [...rows.slice(cut), ...Array.from(picks, (row) => rows[row])];
    for (const form of [table, throughIpc(table)]) {
      const start = random.int(expected.length);
      assert.deepEqual(chunksFromArrow(form).fields, fields, `seed ${seed}`);
      assert.deepEqual(rowsIn(form), expected, `seed ${seed}`);
      assert.deepEqual(rowsIn(form.slice(start)), expected.slice(start), `seed ${seed}`);
    }
  }
});

describe('export', () => {
  test('apache-arrow reads the values, and twin names keep their own types', () => {
    const { fields, chunks } = chunksFromRows(
      [
        [1, ['x', null], true],
        [null, null, false],
      ],
      ['c', 'c', 'b'],
      settings,
    );
    const table = toArrowTable(fields, chunks);
    expect(table.schema.fields.map(String)).toEqual(['c: Int64', 'c: List<Utf8>', 'b: Bool']);
    expect([[...table.getChildAt(0)], [...table.getChildAt(1).get(0)], [...table.getChildAt(2)]]).toEqual([
      [1n, null],
      ['x', null],
      [true, false],
    ]);
    expect([...rowsIn(throughIpc(table))[0]]).toEqual([1, ['x', null], true]);
  });

  test('a table without rows keeps its schema and metadata', () => {
    const fields = [{ ...T.field('a', T.arrayType(T.INT, false), false), metadata: { comment: 'x' } }];
    expect(chunksFromArrow(throughIpc(toArrowTable(fields, [])))).toEqual({ fields, chunks: [] });
  });

  test('values are not copied either way', () => {
    const data = ints(1, 2, 3);
    const { fields, chunks } = chunksFromArrow(tableOf(data));
    expect(toArrowTable(fields, chunks).getChildAt(0).data[0].values.buffer).toBe(data.values.buffer);
  });
});

describe('import', () => {
  const strings = (type, ...values) => A.vectorFromArray(values, type).data[0];
  const dictionary = (indices, values, more) =>
    make(new A.Dictionary(values.type, new A.Int8()), Int8Array.from(indices), { dictionary: values, ...more });
  const words = A.vectorFromArray(['a', null], new A.Utf8()).concat(A.vectorFromArray(['b'], new A.Utf8()));
  const long = 'more than twelve bytes';

  test.each([
    [make(new A.Uint8(), Uint8Array.of(255)), 'smallint', [255]],
    [make(new A.Uint16(), Uint16Array.of(65535)), 'int', [65535]],
    [make(new A.Uint32(), Uint32Array.of(2 ** 32 - 1)), 'bigint', [2n ** 32n - 1n]],
    [make(new A.Uint64(), BigUint64Array.of(2n ** 64n - 1n)), 'decimal(20,0)', [2n ** 64n - 1n]],
    [
      make(new A.Float16(), Uint16Array.of(0x3c00, 0xc100, 1, 0x7c00, 0x7e00)),
      'float',
      [1, -2.5, 2 ** -24, Infinity, NaN],
    ],
    [make(new A.Decimal(1, 9, 32), Uint32Array.of(-15)), 'decimal(9,1)', [-15n]],
    [make(new A.Decimal(1, 38, 256), new Uint32Array(8).fill(-1)), 'decimal(38,1)', [-1n]],
    [make(new A.DateMillisecond(), longs(-1, 86_400_000)), 'date', [-1, 1]],
    [make(new A.TimestampSecond('UTC'), longs(2, 2 ** 62), nulls(0b01)), 'timestamp', [2_000_000n, null]],
    [make(new A.TimestampNanosecond(), longs(-1, 1999)), 'timestamp_ntz', [-1n, 1n]],
    [make(new A.DurationMillisecond(), longs(-3)), 'interval day to second', [-3000n]],
    [make(new A.IntervalDayTime(), Int32Array.of(-1, 5)), 'interval day to second', [-86_399_995_000n]],
    [make(new A.FixedSizeBinary(2), bytes('abcd')).slice(1, 1), 'binary', [bytes('cd')]],
    [strings(new A.LargeUtf8(), 'a', 'bc', null).slice(1, 2), 'string', ['bc', null]],
    [strings(new A.Utf8View(), 'a', long, null, 'é').slice(1, 3), 'string', [long, null, 'é']],
    [dictionary([2, 99, 1, 0], words, nulls(0b1101)), 'string', ['b', null, null, 'a']],
    [list([0, 1, 3, 4], ints(7, 99, 99, 9), nulls(0b101)), 'array<int>', [[7], null, [9]]],
    [list([0, 1, 2], dictionary([0, 99], words), nulls(0b01)), 'array<string>', [['a'], null]],
    [
      A.makeData({ type: new A.LargeList(item(ints())), valueOffsets: longs(1, 2, 4), child: ints(0, 1, 2, 3) }),
      'array<int>',
      [[1], [2, 3]],
    ],
    [
      A.makeData({ type: new A.FixedSizeList(2, item(ints())), child: ints(1, 2, 3, 4, 5, 6), ...nulls(0b101) }).slice(
        1,
        2,
      ),
      'array<int>',
      [null, [5, 6]],
    ],
  ])('case %#', (data, type, values) => expect(read(data)).toEqual([type, values]));

  test('a field that holds nulls is nullable, whatever it claims', () => {
    const { fields } = chunksFromArrow(tableOf(list([0, 1], make(new A.Int32(), Int32Array.of(1), nulls(0)))));
    expect(fields[0].type.containsNull).toBe(true);
  });

  test.each([
    ['UNSUPPORTED_ARROWTYPE', make(new A.TimeSecond(), Int32Array.of(1))],
    ['UNSUPPORTED_ARROWTYPE', make(new A.Decimal(0, 50, 256), new Uint32Array(8))],
    ['DATETIME_OVERFLOW', make(new A.TimestampSecond(), longs(2 ** 62))],
    ['MALFORMED_ARROW_DATA', list([0, 5], ints(1))],
    ['MALFORMED_ARROW_DATA', list([0, 2, 1], ints(1, 2))],
    ['MALFORMED_ARROW_DATA', make(new A.Int32(), Int32Array.of(1), { length: 2 })],
    ['MALFORMED_ARROW_DATA', dictionary([3], words)],
  ])('refusal %#: %s', (condition, data) => expect(() => read(data)).toThrow(expect.objectContaining({ condition })));

  test('tables and batches are known by their shape', () => {
    const table = tableOf(ints(1));
    expect([table, table.batches[0], [], null, { schema: 1 }].map(isArrowData)).toEqual([
      true,
      true,
      false,
      false,
      false,
    ]);
    expect(rowsIn(table.batches[0])[0].c).toBe(1);
  });
});
