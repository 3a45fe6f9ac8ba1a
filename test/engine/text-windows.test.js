// The SIMD kernels against naive models, on inputs large enough to reach them.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { plainSplitter, splitBytes } from '../../src/functions/string/split-bytes.js';
import { Window } from '../../src/kernels/assembly/strings/layout.js';
import { arrayType, STRING } from '../../src/types/data-type.js';
import { vectorOf } from '../../src/vector/build.js';
import { valuesOf } from '../../src/vector/read.js';
import { slice } from '../../src/vector/slice.js';
import { TextWindow } from '../../src/vector/text-window.js';
import { bytesVector } from '../../src/vector/vector.js';
import { seededRandom } from '../harness/random.js';
import { runScript } from './support.js';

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
    ['many short strings', Array.from({ length: 7000 }, () => (chance(0.1) ? null : textOf(50))), true],
    ['long strings', Array.from({ length: 40 }, () => textOf(9000)), true],
    ['a window full of separators', ['a b', ' '.repeat(Window.bytes), ''], true],
    ['a string too long for a window', ['a b', 'abc '.repeat(Window.bytes / 4 + 1), null], false],
  ])('agrees with JavaScript on %s', (_, values, usesSimd) => {
    const slideOver = vi.spyOn(TextWindow.prototype, 'slideOver');
    const lists = splitBytes(awkwardVector(values), plainSplitter(Uint8Array.of(32), -1));
    const expected = values.map((value) => JSON.stringify(value?.split(' ') ?? null));
    expect(
      firstDifference(
        valuesOf(lists, arrayType(STRING)).map((list) => JSON.stringify(list)),
        expected,
      ),
    ).toBe(-1);
    expect(slideOver.mock.calls.length > 0).toBe(usesSimd);
  });
});

test('words are counted alike with and without WebAssembly', () => {
  const count = `print(spark.range(50000).selectExpr("explode(split(concat_ws(' ', id % 3, 'né', id % 2), ' ')) AS word")
    .groupBy('word').count().collect().map((row) => row.word + ':' + row.count));`;
  const expected = ['0:41667', 'né:50000', '1:41667', '2:16666'];
  expect(runScript(count)).toEqual(expected);
  expect(runScript(`delete globalThis.WebAssembly; ${count}`)).toEqual(expected);
});
