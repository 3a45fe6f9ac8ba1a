// Operators and casts in scratch memory, where kernels run, against the same outside it.
import { afterEach, describe, expect, test, vi } from 'vitest';
import { bindCall } from '../../src/expressions/bind.js';
import { compile } from '../../src/expressions/evaluate.js';
import { bindCast } from '../../src/functions/cast/bind-cast.js';
import '../../src/index.js';
import { constant, newAttribute, referenceTo } from '../../src/plan/bound.js';
import { settingsOf } from '../../src/settings/settings.js';
import * as types from '../../src/types/data-type.js';
import { typeName } from '../../src/types/type-names.js';
import { repeated, vectorOf } from '../../src/vector/build.js';
import { take } from '../../src/vector/gather.js';
import { maskNulls } from '../../src/vector/nulls.js';
import { valuesOf } from '../../src/vector/read.js';
import { allocatingIn, Scratch } from '../../src/vector/scratch.js';
import { slice } from '../../src/vector/slice.js';
import { selectionOf } from '../../src/vector/vector.js';
import { seededRandom } from '../harness/random.js';

const { BIGINT, BOOLEAN, DATE, decimalType, DOUBLE, FLOAT, INT, SMALLINT, STRING, TINYINT } = types;
const ROUNDS = 150 * Number(process.env.FUZZ_TIMES ?? 1);
const { below, chance, pick } = seededRandom(7);

const BITS = { tinyint: 8, smallint: 16, int: 32, date: 32, bigint: 64 };
const DECIMALS = [decimalType(7, 2), decimalType(18, 0), decimalType(20, 0), decimalType(38, 6), decimalType(38, 30)];
const NUMBERS = [TINYINT, SMALLINT, INT, INT, BIGINT, BIGINT, FLOAT, DOUBLE, DOUBLE, ...DECIMALS];
const FLAT_TYPES = [...NUMBERS, BOOLEAN, DATE, STRING, STRING, STRING];
const ODD_DOUBLES = [NaN, Infinity, -Infinity, -0, 2 ** 31, -(2 ** 31) - 0.5, 2 ** 53, 2 ** 63, 1e300, 5e-324, 1e14];
const WORDS = ['', 'a', 'b', 'é', '\0', 'fifteen letters', 'sixteen letters.'];

/** Values that are not `wild` neither overflow nor are zero, so a batch of them meets no error. */
function someValue(type, isWild) {
  if (type.kind === 'boolean') return chance(0.5);
  if (type.kind === 'string') return Array.from({ length: below(4) }, () => pick(WORDS)).join('');
  const small = (1 + below(9)) * pick([1, -1]);
  if (type.kind === 'double' || type.kind === 'float') {
    const value = isWild && chance(0.2) ? pick(ODD_DOUBLES) : pick([small, (10 * below(9999) + 5) / pick([1e3, -1e7])]);
    return type.kind === 'float' ? Math.fround(value) : value;
  }
  const edge =
    pick([1n, -1n]) * 2n ** BigInt(pick([0, 7, 15, 16, 31, 32, 53, 61, 62, 63, 64, 96])) + BigInt(below(3) - 1);
  const whole = isWild && chance(0.4) ? edge : BigInt(small);
  if (type.kind === 'decimal') return whole % 10n ** BigInt(type.precision);
  return type.kind === 'bigint' ? BigInt.asIntN(64, whole) : Number(BigInt.asIntN(BITS[type.kind], whole));
}

/** Flat, constant or indexed, and perhaps with any values under its nulls. */
function someVector(type, length) {
  const isWild = chance(0.4);
  const values = Array.from({ length: length + 3 }, () => someValue(type, isWild));
  const whole = vectorOf(type, values);
  const valid = Uint8Array.from(values, () => +chance(0.8));
  const vector = slice(chance(0.5) ? whole : maskNulls(whole, valid), 3, length + 3);
  if (chance(0.6)) return vector;
  if (chance(0.5)) return repeated(type, chance(0.1) ? null : values[0], length);
  return take(
    vector,
    selectionOf(
      Int32Array.from({ length }, () => below(length + 1) - 1),
      true,
    ),
  );
}

const scratch = Scratch.borrow();

afterEach(() => vi.restoreAllMocks());

function outcomeOf(memory, bound, settings, batch) {
  try {
    return allocatingIn(memory, () => valuesOf(compile(bound, settings).run(batch()), bound.type));
  } catch (error) {
    if (!error.condition) throw error;
    return error.message;
  }
}

describe.each([true, false])('with ANSI mode %s', (ansi) => {
  const settings = settingsOf({ 'spark.sql.ansi.enabled': String(ansi) });
  const call = (name, ...args) => bindCall(name, args, settings);

  /** `make` is given a function that makes a column of a type. */
  function agree(kernels, make) {
    const run = vi.spyOn(scratch, 'run');
    for (let round = 0; round < ROUNDS; round++) {
      const length = pick([1, 2, 15, 16, 17, 31, 33, 64, 1 + below(70), 100 + below(70)]);
      const columns = [];
      const bounds = make((type) => {
        const attribute = newAttribute({ name: typeName(type), type, nullable: true });
        columns.push([attribute.id, someVector(type, length)]);
        return referenceTo(attribute);
      });
      // An indexed vector remembers its copy, which may lie in scratch memory.
      const batch = () => ({ length, columns: new Map(columns.map(([id, vector]) => [id, { ...vector }])) });
      for (const bound of bounds) {
        scratch.reset();
        const expected = outcomeOf(undefined, bound, settings, batch);
        expect(outcomeOf(scratch, bound, settings, batch), bound.label).toEqual(expected);
        for (const [, { selection }] of columns) if (selection) selection.derived = undefined;
      }
    }
    expect([...new Set(run.mock.calls.map(([name]) => name))]).toEqual(expect.arrayContaining(kernels));
  }

  test('comparisons', () => {
    agree(['compareInts', 'compareLongs', 'compareDoubles', 'compareScalars', 'compareTexts'], (column) => {
      const type = pick(FLAT_TYPES);
      const sides = [column(type), column(type)];
      return ['=', '<', '<=', '>', '>=', '<=>', '!='].map((name) => call(name, ...sides));
    });
  });

  test('arithmetic', () => {
    agree(['operateOnInts', 'operateOnLongs', 'operateOnDoubles', 'operateOnDecimals'], (column) => {
      const type = pick(NUMBERS);
      const sides = [column(type), column(chance(0.7) ? type : pick(NUMBERS))];
      const names = ['+', '-', '*', '/', '%', 'pmod', 'try_add', 'try_multiply', 'try_divide', 'try_mod'];
      if (!sides.some((side) => types.isFloating(side.type))) names.push('div');
      return names.map((name) => call(name, ...sides));
    });
  });

  test('casts', () => {
    agree(
      ['resizeWholes', 'wholesToDoubles', 'doublesToWholes', 'doublesToDecimals', 'operateOnDecimals'],
      (column) => {
        const input = column(pick(NUMBERS));
        return NUMBERS.map((type) => bindCast(input, type, chance(0.3), settings));
      },
    );
  });

  test('lists', () => {
    agree(['findWords', 'findTexts'], (column) => {
      const type = pick(FLAT_TYPES);
      const item = () => constant(chance(0.05) ? null : someValue(type, true), type);
      return [call('in', column(type), ...Array.from({ length: pick([2, 3, 9, 200]) }, item))];
    });
  });

  test('connectives and conditionals', () => {
    agree(['combineFlags', 'connect', 'blend', 'pointAt', 'placesOf', 'scatter'], (column) => {
      const type = pick(FLAT_TYPES);
      const [p, q, x, y] = [column(BOOLEAN), column(BOOLEAN), column(type), column(type)];
      const quotient = call('/', column(INT), column(INT));
      const [fallible, costly] = [call('>', quotient, constant(1, INT)), call('=', call('hash', x), call('hash', y))];
      return [
        ...['and', 'or'].flatMap((name) => [q, fallible, costly].map((right) => call(name, p, right))),
        call('when', p, x, call('not', q), y),
        call('if', p, quotient, call('hash', x)),
        call('coalesce', x, y),
      ];
    });
  });
});
