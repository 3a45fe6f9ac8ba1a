// KeyTable, sortRows and the keepers of cached data, against naive models on seeded values of each kind of type.
import { describe, expect, test } from 'vitest';
import { parseDataType } from '../../src/sql/parse.js';
import { keeperOf } from '../../src/vector/keep.js';
import { KeyTable } from '../../src/vector/keys/key-table.js';
import { valuesOf } from '../../src/vector/read.js';
import { sortRows } from '../../src/vector/sort.js';
import { seededRandom } from '../harness/random.js';
import { columnOf, inSpoiledScratch, ORDERED, UNORDERED } from './seeded-columns.js';

const LENGTHS = [0, 1, 30, 300, 1500];

/** Spark's order: nulls first, NaN last, the zeros equal, and text by its UTF-8 bytes. */
function compare(a, b) {
  if (a === null || b === null) return (b === null) - (a === null);
  if (typeof a === 'string' || a instanceof Uint8Array) return Buffer.compare(Buffer.from(a), Buffer.from(b));
  if (!Array.isArray(a)) return Number.isNaN(a) - Number.isNaN(b) || (a > b) - (a < b);
  for (let i = 0; i < Math.min(a.length, b.length); i++) {
    const order = compare(a[i], b[i]);
    if (order) return order;
  }
  return a.length - b.length;
}

const keyOf = (row) => JSON.stringify(row, (_, value) => (/number|bigint/.test(typeof value) ? String(value) : value));

describe.each([...ORDERED, ...UNORDERED].map((text, seed) => [text, seed]))('%s', (text, seed) => {
  const type = parseDataType(text);
  const withOthers = (count, { pick }) => [type, ...Array.from({ length: count }, () => parseDataType(pick(ORDERED)))];

  test.each([0, 2])('KeyTable numbers keys as a Map does, with %i more columns', (more) => {
    const random = seededRandom(seed);
    const types = withOthers(more, random);
    const [table, model] = [new KeyTable(types), new Map()];
    for (const length of LENGTHS)
      inSpoiledScratch(() => {
        const columns = types.map((each) => columnOf(each, length, random));
        const vectors = columns.map(({ vector }) => vector);
        const keys = Array.from({ length }, (_, row) => keyOf(columns.map(({ values }) => values[row])));
        expect([...table.lookUp(vectors, length)]).toEqual(keys.map((key) => model.get(key) ?? -1));
        for (const key of keys) if (!model.has(key)) model.set(key, model.size);
        expect([...table.encode(vectors, length)]).toEqual(keys.map((key) => model.get(key)));
        expect(table.size).toBe(model.size);
      });
  });

  test.runIf(ORDERED.includes(text)).each([0, 2])('sortRows is a stable sort, with %i more columns', (more) => {
    const random = seededRandom(seed);
    for (const length of LENGTHS) {
      const columns = withOthers(more, random).map((each) => ({
        ...columnOf(each, length, random),
        descending: random.chance(0.5),
        nullsFirst: random.chance(0.5),
      }));
      const byColumn = ({ values, descending, nullsFirst }, i, j) => {
        const isReversed = values[i] === null || values[j] === null ? !nullsFirst : descending;
        return compare(values[i], values[j]) * (isReversed ? -1 : 1);
      };
      const expected = Array.from({ length }, (_, row) => row).sort((i, j) =>
        columns.reduce((order, column) => order || byColumn(column, i, j), 0),
      );
      expect([...sortRows(columns, length)]).toEqual(expected);
    }
  });

  test('a keeper gives back the values that it took', () => {
    const random = seededRandom(seed);
    const keeper = keeperOf(type);
    // Each column comes thrice, so that text gets a dictionary.
    const columns = [0, 1, 200].map((length) => columnOf(type, length, random)).flatMap((each) => [each, each, each]);
    const kept = columns.map(({ vector }) => keeper.add(vector)).map((copy, i) => keeper.finish(copy, i));
    expect(kept.map((vector) => valuesOf(vector, type))).toEqual(columns.map(({ values }) => values));
  });
});
