// The routine that splits against JavaScript's own, on awkward vectors and large ones.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { bindCall } from '../../src/expressions/bind.js';
import { compile } from '../../src/expressions/evaluate.js';
import { Desk, MOST_INPUT_BYTES } from '../../src/expressions/routines/desk.js';
import '../../src/functions/string/split.js';
import { constant, newAttribute, referenceTo } from '../../src/plan/bound.js';
import { arrayType, STRING } from '../../src/types/data-type.js';
import { vectorOf } from '../../src/vector/build.js';
import { valuesOf } from '../../src/vector/read.js';
import { slice } from '../../src/vector/slice.js';
import { bytesVector } from '../../src/vector/vector.js';
import { seededRandom } from '../harness/random.js';
import { runScript } from '../engine/support.js';

afterEach(() => vi.restoreAllMocks());

/** A slice, whose nulls cover bytes. */
function awkwardVector(values) {
  const { offsets, data } = vectorOf(STRING, ['x y', ...values.map((value) => value ?? 'a b')]);
  const valid = values.includes(null) ? Uint8Array.from([0, ...values], (value) => value !== null) : null;
  return slice(bytesVector(offsets, data, valid), 1, values.length + 1);
}

const firstDifference = (actual, expected) => expected.findIndex((value, i) => actual[i] !== value);

describe('splitting at one byte', () => {
  const { below, chance, pick } = seededRandom(6);
  const textOf = (most) => {
    const alphabet = pick([[...'a é'], [...' '], [...'ab\0'], [...'abcdefghijklmno😀 ']]);
    return Array.from({ length: below(most) }, () => pick(alphabet)).join('');
  };

  test.each([
    ['many short strings', Array.from({ length: 7000 }, () => (chance(0.1) ? null : textOf(50)))],
    ['long strings', Array.from({ length: 120 }, () => textOf(9000))],
    ['more pieces than there is room for', [...Array(100).fill('a b'), ' '.repeat(1 << 20), '']],
    ['a string too long for the routine', [...Array(100).fill('a b'), 'abc '.repeat(MOST_INPUT_BYTES / 4 + 1), null]],
  ])('agrees with JavaScript on %s', (_, values) => {
    const run = vi.spyOn(Desk.prototype, 'run');
    const column = referenceTo(newAttribute({ name: 's', type: STRING, nullable: true }));
    const split = compile(bindCall('split', [column, constant(' ', STRING)], {}), {});
    const lists = split.run({ length: values.length, columns: new Map([[column.id, awkwardVector(values)]]) });
    const expected = values.map((value) => JSON.stringify(value?.split(' ') ?? null));
    expect(
      firstDifference(
        valuesOf(lists, arrayType(STRING)).map((list) => JSON.stringify(list)),
        expected,
      ),
    ).toBe(-1);
    expect(run).toHaveBeenCalled();
  });
});

test('words are counted alike with and without WebAssembly', () => {
  const count = `print(spark.range(50000).selectExpr("explode(split(concat_ws(' ', id % 3, 'né', id % 2), ' ')) AS word")
    .groupBy('word').count().collect().map((row) => row.word + ':' + row.count));`;
  const expected = ['0:41667', 'né:50000', '1:41667', '2:16666'];
  expect(runScript(count)).toEqual(expected);
  expect(runScript(`delete globalThis.WebAssembly; ${count}`)).toEqual(expected);
});
