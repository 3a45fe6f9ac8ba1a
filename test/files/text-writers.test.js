// The kernels that write CSV, JSON and text, against the general writers.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { jsonValuesFormat } from '../../src/formats/json/forms.js';
import { jsonOptionsOf } from '../../src/formats/json/options.js';
import { ColumnTexts } from '../../src/formats/text/column-texts.js';
import { RowTexts } from '../../src/formats/text/row-texts.js';
import { parseDataType } from '../../src/sql/parse.js';
import { itemType, STRING } from '../../src/types/data-type.js';
import { ByteSink } from '../../src/values/byte-sink.js';
import { vectorOf } from '../../src/vector/build.js';
import { flat, take } from '../../src/vector/gather.js';
import { valuesOf } from '../../src/vector/read.js';
import { slice } from '../../src/vector/slice.js';
import { constantVector, listVector, selectionOf, structVector } from '../../src/vector/vector.js';
import { seededRandom } from '../harness/random.js';
import { settings } from '../json/support.js';
import { encodeChunks } from './support.js';

const ROUNDS = Number(process.env.FUZZ_TIMES ?? 1);
const { below, chance, fraction, pick } = seededRandom(12);
const some = (length, make) => Array.from({ length }, make);
const bits = (count) => BigInt.asUintN(count, BigInt(`0x${some(32, () => below(16).toString(16)).join('')}`));
const signed = (number) => (chance(0.5) ? -number : number);
const whole = (width) => BigInt.asIntN(width, signed(chance(0.1) ? 2n ** BigInt(width - 1) : bits(1 + below(width))));
const neighbour = (value, Floats, Integers, step) =>
  new Floats(new Integers(Floats.of(value).buffer).map((integer) => integer + step).buffer)[0];

const FRACTIONS = [
  () => pick([0, -0, NaN, Infinity, -Infinity, Number.MIN_VALUE, Number.MAX_VALUE]),
  () => below(10 ** below(10)) / 10 ** below(8),
  () => fraction() * 10 ** (below(34) - 15) * (1 + fraction()),
  () => 2 ** (below(110) - 50),
  () => Number(`1e${below(34) - 15}`),
  () => Number(bits(1 + below(53))) / 2 ** below(12),
];
const TEXTS = [
  ...'"\\,;\t\r\n #\'=+-@|§é東😀\0\x1f\x7f\ufeff\xa0\u2003\ufffd',
  ...['sep=', 'SEP=', '\xef\xbb\xbf', '\xcf\xbb\xbf', '||', '\r\n', 'null'],
].map((text) => Buffer.from(text));
const BROKEN = [[0xff], [0xc3], [0xa9], [0xe6, 0x9d], [0xb1], [0xed, 0xa0, 0x80]].map((bytes) => Buffer.from(bytes));
const plain = () => Buffer.from('abcdefghij'.repeat(4).slice(0, below(36)));

function randomValue(type, oddBytes) {
  switch (type.kind) {
    case 'void':
      return null;
    case 'boolean':
      return chance(0.5);
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'yearMonth':
      return Number(whole({ tinyint: 8, smallint: 16 }[type.kind] ?? 32));
    case 'bigint':
      return whole(64);
    case 'decimal':
      return signed((chance(0.1) ? 2n ** 64n : bits(127)) % 10n ** BigInt(below(type.precision + 1)));
    case 'double':
      return neighbour(signed(pick(FRACTIONS)()), Float64Array, BigInt64Array, pick([0n, 0n, 1n, -1n]));
    case 'float':
      return neighbour(signed(pick(FRACTIONS)()), Float32Array, Int32Array, pick([0, 0, 1, -1]));
    case 'date':
      return chance(0.1) ? pick([-719163, 2932896]) + below(2) : below(4e6) - 8e5;
    case 'timestamp':
    case 'timestamp_ntz':
      return chance(0.1) ? whole(60) : (BigInt(below(40)) - 30n) * 10n ** 14n + signed(bits(below(40)));
    default:
      return Buffer.concat(some(below(4), () => (chance(0.5) ? plain() : pick(oddBytes))));
  }
}

/** A slice, whose nulls cover values. Strings may be cut within a character. */
function flatVector(type, length) {
  const rows = length + 2;
  const valid = chance(0.5) ? Uint8Array.from(some(rows, () => chance(0.8))) : null;
  let vector;
  if (type.kind === 'struct') {
    const children = type.fields.map((field) => randomVector(field.type, rows));
    vector = structVector(rows, children, valid);
  } else if (type.kind === 'array' || type.kind === 'map') {
    let end = below(3);
    const offsets = Int32Array.from(some(rows + 1, (_, i) => (end += i > 0 && valid?.[i - 1] !== 0 ? below(4) : 0)));
    const keys = () =>
      vectorOf(
        type.key,
        some(end, () => randomValue(type.key, TEXTS)),
      );
    const items =
      type.kind === 'map'
        ? structVector(end, [keys(), randomVector(type.value, end)])
        : randomVector(itemType(type), end);
    vector = listVector(offsets, items, valid);
  } else {
    const oddBytes = chance(0.2) ? [...TEXTS, ...BROKEN] : TEXTS;
    vector = vectorOf(
      type,
      some(rows, () => randomValue(type, oddBytes)),
    );
    if (type.kind !== 'void') vector = { ...vector, valid };
    if (type.kind === 'string' && chance(0.2))
      vector.offsets.forEach((offset, i, all) => (all[i] += Number(chance(0.1) && offset < all[i + 1])));
  }
  return slice(vector, 1, length + 1);
}

function randomVector(type, length) {
  if (chance(0.5)) return flatVector(type, length);
  if (chance(0.15)) return constantVector(flatVector(type, 1), length);
  const size = pick([3, 1 + (length >> 2), 1 + 3 * length]);
  const [hasNulls, repeats] = [chance(0.3), chance(0.5)];
  const indices = Int32Array.from(some(length, () => (hasNulls && chance(0.2) ? -1 : below(size))));
  const vector = take(flatVector(type, size), selectionOf(repeats ? indices.sort() : indices, hasNulls, repeats));
  if (chance(0.1)) flat(vector);
  return vector;
}

function encoded(format, fields, chunks, options) {
  try {
    return encodeChunks(format, fields, chunks, options).toString('latin1').split('\n');
  } catch (error) {
    if (!error.condition) throw error;
    return [error.message];
  }
}

/** Compares the two ways, and tells whether the kernels ran. */
function compare(format, fields, chunks, options = {}) {
  const write = vi.spyOn(ColumnTexts.prototype, 'write');
  const actual = encoded(format, fields, chunks, options);
  const didRun = write.mock.calls.length > 0;
  write.mockRestore();
  vi.stubGlobal('WebAssembly', undefined);
  const expected = encoded(format, fields, chunks, options);
  vi.unstubAllGlobals();
  const line = expected.findIndex((text, i) => actual[i] !== text);
  expect(actual[line]).toBe(expected[line]);
  expect(actual.length).toBe(expected.length);
  return didRun;
}

function compareRandom(format, schema, options) {
  const { fields } = parseDataType(schema);
  const chunks = some(2 * ROUNDS, () => {
    const length = 256 + below(100);
    return { length, columns: fields.map(({ type }) => randomVector(type, length)) };
  });
  return compare(format, fields, chunks, options);
}

afterEach(() => vi.restoreAllMocks());

const SCALARS = `s string, b boolean, i1 tinyint, i2 smallint, i4 int, i8 bigint, f float, d double, m1 decimal(9, 2),
  m2 decimal(18, 18), m3 decimal(38, 0), m4 decimal(38, 10), m5 decimal(38, 38), day date, at timestamp,
  clock timestamp_ntz, span interval year to month, t string`;
const NESTED = `${SCALARS}, n void, raw binary, tags array<string>, grid array<array<double>>, none struct<>,
  \`é"\` array<struct<z: int, a: struct<x: string, at: timestamp>>>, m map<string, array<int>>, k map<date, string>`;
const SHARED_OPTIONS = [
  {},
  { timezone: 'America/St_Johns' },
  { timezone: '+05:30' },
  { timezone: 'Nowhere' },
  { dateformat: 'd, MMM', timestampformat: 'H:m', timestampntzformat: 'yyyy' },
  { dateformat: 'HH' },
  { linesep: '\r\n' },
  { linesep: '|' },
  { encoding: 'utf-16' },
  { encoding: 'utf-16', header: 'true' },
];

describe('the kernels write what the general writer does', () => {
  test.each([
    ...SHARED_OPTIONS,
    { quoteall: 'true' },
    { quoteall: 'true', quote: '' },
    { quote: '' },
    { quote: "'", escape: "'" },
    { escape: '"', chartoescapequoteescaping: '"' },
    { escape: '' },
    { chartoescapequoteescaping: '#' },
    { escapequotes: 'false' },
    { sep: '\t' },
    { sep: '||' },
    { sep: '.' },
    { sep: ' ', comment: '@' },
    { nullvalue: 'no, none at all, '.repeat(5), emptyvalue: '' },
    { nullvalue: '-', emptyvalue: 'nothing whatever is here' },
    { ignoreleadingwhitespace: 'true' },
    { ignoretrailingwhitespace: 'true' },
    { escapeformulas: 'true' },
  ])('as CSV with %j', (options) => {
    for (const schema of [SCALARS, 's string', 'd double']) expect(compareRandom('csv', schema, options)).toBe(true);
  });

  test.each([
    ...SHARED_OPTIONS,
    { ignorenullfields: 'false' },
    { sortkeys: 'true' },
    { writenonasciicharacterascodepoint: 'true' },
  ])('as JSON with %j', (options) => expect(compareRandom('json', NESTED, options)).toBe(true));

  test.each([{}, { linesep: '東' }])('as text with %j', (options) => {
    for (let i = 0; i < 5; i++) expect(compareRandom('text', 's string', options)).toBe(true);
  });

  test.each(['double', 'float', 'date', 'decimal(38, 18)'])('of many values of %s', (name) => {
    const { fields } = parseDataType(`x ${name}`);
    const chunks = some(ROUNDS, () => ({ length: 20000, columns: [flatVector(fields[0].type, 20000)] }));
    expect(compare('json', fields, chunks)).toBe(true);
  });

  test('of dictionaries that outlast a chunk, and fill their room', () => {
    const { fields } = parseDataType('s string');
    const chunks = some(8, (_, round) => {
      const base = vectorOf(
        fields[0].type,
        some(2000, (_, i) => `${round},${i}`.padEnd(1400, round % 3 ? '"' : 'a')),
      );
      return some(3, () => take(base, selectionOf(Int32Array.from(some(300, () => below(2001) - 1)), true)));
    });
    expect(
      compare(
        'csv',
        fields,
        chunks.flat().map((vector) => ({ length: 300, columns: [vector] })),
      ),
    ).toBe(true);
  });

  test('of rows that are too large for a window, together or alone', () => {
    const { fields } = parseDataType('a array<string>');
    const lists = some(300, (_, i) => ['x'.repeat(i === 290 ? 20 << 20 : i % 100 === 5 ? 3 << 20 : i)]);
    expect(compare('json', fields, [{ length: 300, columns: [vectorOf(fields[0].type, lists)] }])).toBe(true);
  });
});

test.each(['struct<a: int, b: array<string>>', 'array<double>', 'map<string, date>', 'map<int, string>'])(
  'to_json of %s is the same in the kernels',
  (name) => {
    const type = parseDataType(name);
    const format = jsonValuesFormat(type, jsonOptionsOf({}, settings));
    for (let round = 0; round < 5; round++) {
      const vector = randomVector(type, 700);
      const write = vi.spyOn(ColumnTexts.prototype, 'write');
      const texts = [format, { ...format, forKernels: () => undefined }].map((each) =>
        new RowTexts(each).column(vector),
      );
      expect(valuesOf(texts[0], STRING)).toEqual(valuesOf(texts[1], STRING));
      expect(write).toHaveBeenCalled();
      write.mockRestore();
    }
  },
);

test('everyday values never reach the general writer', () => {
  const { fields } = parseDataType('s string, d double, f float, m decimal(38, 18), day date, at timestamp');
  const row = ['Città, "vecchia"\n', 0.1 + 0.2, 1.1, 12345n * 10n ** 17n, 19000, 1700000000123456n];
  const columns = fields.map(({ type }, i) => vectorOf(type, Array(300).fill(row[i])));
  const appendText = vi.spyOn(ByteSink.prototype, 'appendText');
  const [line] = encoded('json', fields, [{ length: 300, columns }], { timezone: 'Asia/Kolkata' });
  expect(Buffer.from(line, 'latin1').toString()).toBe(
    '{"s":"Città, \\"vecchia\\"\\n","d":0.30000000000000004,"f":1.1,"m":1234.500000000000000000,' +
      '"day":"2022-01-08","at":"2023-11-15T03:43:20.123+05:30"}',
  );
  encoded('csv', fields, [{ length: 300, columns }], {});
  expect(appendText).not.toHaveBeenCalled();
});

test.each([
  ['json', { pretty: 'true' }],
  ['csv', { sep: '§' }],
])('%s with %j is left to the general writer', (format, options) => {
  expect(compareRandom(format, SCALARS, options)).toBe(false);
});
