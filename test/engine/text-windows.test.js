// The SIMD kernels against naive models, on inputs large enough to reach them.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { plainSplitter, splitBytes } from '../../src/functions/string/split-bytes.js';
import { Window } from '../../src/kernels/assembly/strings/layout.js';
import { arrayType, STRING } from '../../src/types/data-type.js';
import { vectorOf } from '../../src/vector/build.js';
import { BytesTable } from '../../src/vector/keys/bytes-table.js';
import { TextMemo } from '../../src/vector/keys/text-memo.js';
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

describe('TextMemo', () => {
  /** A memo beside a `Map`. `ask` compares them, and gives the share of strings that reached the table. */
  function modelled(insert = true, table = new BytesTable(), model = new Map()) {
    const memo = new TextMemo(table, insert);
    function ask(values) {
      if (insert) for (const value of values) if (!model.has(value)) model.set(value, model.size);
      const encode = vi.spyOn(table, 'encode');
      const ids = memo.idsOf(awkwardVector(values));
      const asked = encode.mock.results.reduce((sum, { value }) => sum + value.length, 0);
      encode.mockRestore();
      expect(ids.length).toBe(values.length);
      expect(
        firstDifference(
          ids,
          values.map((value) => model.get(value) ?? -1),
        ),
      ).toBe(-1);
      return asked / values.length;
    }
    return { ask, table, model };
  }

  const { below, pick } = seededRandom(5);
  const some = (length, make) => Array.from({ length }, make);
  // Of every length around a block's, and differing in one byte anywhere, or only by zeros at the end.
  const alike = [null, ...some(50, (_, n) => '\0'.repeat(n))].concat(
    ...some(50, (_, n) => some(n, (_, at) => `${'a'.repeat(at)}b`.padEnd(n, 'a'))),
  );
  const repeating = (length = 40_000) => some(length, () => pick(alike));

  test('answers for strings that repeat', () => {
    const { ask } = modelled();
    expect(ask(repeating())).toBe(1);
    ask(repeating());
    for (const length of [1, 127, 129, 2049]) ask(repeating(length));
    expect(ask(repeating())).toBeLessThan(0.01);
  });

  test('remembers what a table lacks, when it only looks up', () => {
    const { ask, table, model } = modelled();
    ask(alike.filter((_, i) => i % 2));
    const probe = modelled(false, table, model);
    expect(some(3, () => probe.ask(repeating())).at(-1)).toBeLessThan(0.01);
  });

  test('leaves to the table what its buckets have no room for', () => {
    const { ask } = modelled();
    ask(repeating());
    for (let i = 0; i < 8; i++) ask(some(80_000, (_, row) => `k${(i * 80_000 + row) >> 1}`).concat(repeating()));
    expect(ask(some(40_000, () => `k${below(320_000)}`))).toBeGreaterThan(0.1);
  });

  test('leaves to the table what its entries or its window have no room for', () => {
    const { ask } = modelled();
    ask(repeating());
    const long = some(12, (_, i) => `${i}`.padStart(Window.bytes - (i % 3), 'z'));
    ask(long);
    expect(ask(long)).toBe(5 / 12);
    expect(ask(['a', 'z'.repeat(Window.bytes + 1), null])).toBe(1);
  });

  test('stands aside when strings stop repeating', () => {
    const { ask } = modelled();
    some(2, () => ask(repeating()));
    ask(some(140_000, (_, row) => `k${row}`));
    expect(ask(repeating())).toBe(1);
  });

  test('keeps apart more tables than there are stores', () => {
    const memos = some(6, () => modelled());
    const shares = some(3, () => memos.map(({ ask }) => ask(repeating(33_000)) < 0.01));
    expect(shares.at(-1)).toEqual([false, false, true, true, true, true]);
  });
});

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
