// KeyTable against a Map, on inputs large enough to reach its kernels and shaped to reach each of their turns.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { Window } from '../../src/kernels/assembly/keys/layout.js';
import { KernelModule } from '../../src/kernels/workspace.js';
import { parseDataType } from '../../src/sql/parse.js';
import { BINARY } from '../../src/types/data-type.js';
import { vectorOf } from '../../src/vector/build.js';
import { take } from '../../src/vector/gather.js';
import { KernelKeys } from '../../src/vector/keys/kernel-keys.js';
import { KeyTable } from '../../src/vector/keys/key-table.js';
import { kept } from '../../src/vector/kept.js';
import { valuesOf } from '../../src/vector/read.js';
import { slice } from '../../src/vector/slice.js';
import { selectionOf } from '../../src/vector/vector.js';
import { seededRandom } from '../harness/random.js';
import { inSpoiledScratch, ORDERED, valueOf } from './seeded-columns.js';

const SEEDS = Number(process.env.SEEDS ?? 30);
const FLAT = [...ORDERED.filter((text) => !text.includes('<')), 'interval'].map((text) => parseDataType(text));

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

const some = (length, make) => Array.from({ length }, (_, i) => make(i));
const textOf = (value) => (value?.micros === undefined ? `${typeof value} ${value}` : Object.values(value).join());
const firstDifference = (actual, expected) => expected.findIndex((value, i) => actual[i] !== value);

/** A slice with values under its nulls, or rows chosen from one, among them -1. */
function awkwardVector(type, values, random) {
  const filler = values.find((value) => value !== null) ?? null;
  const plain = vectorOf(type, [filler, ...values.map((value) => value ?? filler)]);
  const valid = values.includes(null) ? Uint8Array.from([null, ...values], (value) => value !== null) : null;
  if (random.chance(0.6)) return slice({ ...plain, valid }, 1, values.length + 1);
  const rows = Int32Array.from(values, (value, row) => (value === null ? -1 : row + 1));
  return take(plain, selectionOf(rows, valid !== null));
}

/** A table beside a `Map`. `ask` takes rows, and `expectKeys` checks what comes back. */
function modelled(types, random = seededRandom(1)) {
  const [table, model] = [new KeyTable(types, { givesKeys: true }), new Map()];
  const keyOf = (row) => row.map(textOf).join('|');
  function ask(rows, insert = true) {
    const keys = rows.map(keyOf);
    if (insert) for (const key of keys) if (!model.has(key)) model.set(key, model.size);
    inSpoiledScratch(() => {
      const vectors = types.map((type, i) =>
        awkwardVector(
          type,
          rows.map((row) => row[i]),
          random,
        ),
      );
      const ids = insert ? table.encode(vectors, rows.length) : table.lookUp(vectors, rows.length);
      expect(
        firstDifference(
          ids,
          keys.map((key) => model.get(key) ?? -1),
        ),
      ).toBe(-1);
    });
    expect(table.size).toBe(model.size);
  }
  function expectKeys() {
    const middle = random.below(table.size);
    const keys = [
      [0, middle],
      [middle, table.size],
    ].flatMap(([start, end]) => {
      const columns = inSpoiledScratch(() => table.keys(start, end).map((column) => kept(column))).map((column, i) =>
        valuesOf(column, types[i]),
      );
      expect(columns.some((values) => values.some((value) => Object.is(value, -0)))).toBe(false);
      return some(end - start, (row) => keyOf(columns.map((values) => values[row])));
    });
    expect(firstDifference(keys, [...model.keys()])).toBe(-1);
  }
  return { table, model, ask, expectKeys };
}

const modelledOf = (...texts) => modelled(texts.map((text) => parseDataType(text)));

/** Values whose range widens in either direction as the rows go by, and whose nulls may come late. */
function driftOf(type, random) {
  const [start, pace, spread] = [
    random.pick([0, -5, 2450000]),
    random.pick([0, 0.01, 1, -3]),
    random.pick([1, 4, 900]),
  ];
  const nullsFrom = random.pick([0, 5000, Infinity]);
  const make = { int: Number, bigint: BigInt, decimal: BigInt, double: Number, string: String }[type.kind];
  if (!make || random.chance(0.25)) return () => valueOf(type, random);
  return (row) =>
    row >= nullsFrom && random.chance(0.05) ? null : make(start + Math.floor(row * pace) + random.below(spread));
}

describe('seeded keys of flat types', () => {
  test.each(some(SEEDS, (seed) => seed))('seed %i', (seed) => {
    const random = seededRandom(seed);
    const encode = vi.spyOn(KernelKeys.prototype, 'encode');
    const usual = FLAT.filter(({ kind }) => ['int', 'bigint', 'string'].includes(kind));
    const types = some(random.pick([1, 1, 2, 3, 7]), (i) =>
      i === 0 ? FLAT[seed % FLAT.length] : random.pick(random.pick([FLAT, usual])),
    );
    const { ask, expectKeys } = modelled(types, random);
    const makers = types.map((type) => driftOf(type, random));
    const repeats = random.pick([0, 0.7]);
    let [count, last] = [0];
    const rowsOf = (length) =>
      some(length, () => (last = last && random.chance(repeats) ? last : makers.map((make) => make(count++))));
    for (const length of [100, 1, Window.rows + 1, 255, 257, 0, random.below(2 * Window.rows)]) {
      const rows = rowsOf(length);
      if (random.chance(0.3)) ask(rows, false);
      ask(rows);
    }
    expectKeys();
    expect(encode).toHaveBeenCalled();
  });
});

describe('strings', () => {
  test('of every length around a block, that differ in one byte or only by zeros at the end', () => {
    const { pick } = seededRandom(5);
    const alike = [null, ...some(50, (n) => '\0'.repeat(n))].concat(
      ...some(50, (n) => some(n, (at) => `${'a'.repeat(at)}b`.padEnd(n, 'a'))),
    );
    const { ask, expectKeys } = modelledOf('string');
    for (const length of [2100, 1, 127, 9000]) ask(some(length, () => [pick(alike)]));
    expectKeys();
  });

  test('that outgrow the first workspace, alone or together', () => {
    const { ask, expectKeys, table } = modelledOf('string');
    ask(some(3000, (i) => [`k${i % 50}`]));
    for (let round = 0; round < 2; round++) ask(some(6, (i) => [`${i}`.padStart(300_000 * (i + 1), 'z')]));
    for (let round = 0; round < 2; round++) ask(some(70_000, (i) => [`${i}`.padStart(i % 30, 'y')]));
    expectKeys();
    expect(table.bytes).toBeGreaterThan(8e6);
    expect(table.bytes).toBeLessThan(14e6);
  });

  test('that have one hash stay apart', () => {
    const stirred = (word) => {
      const product = BigInt.asUintN(64, word * 0x9e3779b97f4a7c15n);
      return product ^ (product >> 32n);
    };
    // The third word undoes what the first did to the hash.
    const colliding = some(20, (i) => [
      new Uint8Array(BigUint64Array.of(BigInt(i), 0n, stirred(BigInt(i)), 0n).buffer),
    ]);
    const { ask, expectKeys } = modelled([BINARY]);
    for (const insert of [true, false])
      ask(
        some(3000, (i) => colliding[i % (insert ? 10 : 20)]),
        insert,
      );
    ask(colliding);
    expectKeys();
  });
});

test('many keys go from a hash table to a slot each, and back', () => {
  const { below } = seededRandom(2);
  const { ask, expectKeys } = modelledOf('int');
  for (let round = 0; round < 5; round++) ask(some(30_000, () => [below(1 << 20)]));
  ask([[-(2 ** 31)], [null], [2 ** 31 - 1], ...some(5000, () => [below(1 << 20)])]);
  expectKeys();
});

test.each(['clear', 'release'])('a table starts afresh after %s', (method) => {
  const { ask, expectKeys, table, model } = modelledOf('string', 'bigint');
  for (const length of [50, 9000, 3000, 70]) {
    ask(some(length, (i) => [`${(i * length) % 4001}`.repeat(5), BigInt(i % 3) * BigInt(length)]));
    expectKeys();
    table[method]();
    model.clear();
    expect([table.size, table.bytes < 2000]).toEqual([0, true]);
  }
});

test('a table that kernels have no more room for goes on without them', () => {
  const { ask, expectKeys } = modelledOf('string', 'int');
  const rows = some(40_000, (i) => [`${i}`.padStart(40), i % 7]);
  ask(rows.slice(0, 5000));
  const borrow = vi.spyOn(KernelModule.prototype, 'borrow').mockReturnValue(undefined);
  ask(rows);
  expect(borrow).toHaveBeenCalled();
  ask(rows.toReversed());
  expectKeys();
});

test('keys come back without WebAssembly too', () => {
  vi.stubGlobal('WebAssembly', undefined);
  const { ask, expectKeys } = modelledOf('double', 'string');
  for (const length of [10, 3000, 20]) ask(some(length, (i) => [[-0, 0, NaN, i][i % 4], `${i % 5}`]));
  expectKeys();
});
