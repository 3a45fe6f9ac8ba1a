// Decimals of either width against BigInt arithmetic, on seeded values that crowd the limits of each loop.
import { Decimal as ArrowDecimal, makeData, makeVector, Table } from 'apache-arrow';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { chunksFromArrow } from '../../src/arrow/import.js';
import { toArrowTable } from '../../src/arrow/export.js';
import { bindCall } from '../../src/expressions/bind.js';
import { compile, typedCallOf } from '../../src/expressions/evaluate.js';
import { definitionOf } from '../../src/expressions/registry.js';
import { bindCast } from '../../src/functions/cast/bind-cast.js';
import '../../src/index.js';
import { constant, newAttribute, referenceTo } from '../../src/plan/bound.js';
import { settingsOf } from '../../src/settings/settings.js';
import { BIGINT, decimalType, DOUBLE, INT, SMALLINT } from '../../src/types/data-type.js';
import { typeName } from '../../src/types/type-names.js';
import { repeated, vectorOf } from '../../src/vector/build.js';
import { flat, take } from '../../src/vector/gather.js';
import { valuesOf } from '../../src/vector/read.js';
import { allocatingIn, Scratch } from '../../src/vector/scratch.js';
import { selectionOf } from '../../src/vector/vector.js';
import { seededRandom } from '../harness/random.js';

const PRECISIONS = [1, 2, 7, 8, 9, 10, 14, 15, 16, 17, 18, 18, 19, 19, 20, 28, 37, 38];
const WHOLE_BITS = { smallint: 16, int: 32, bigint: 64 };
const EDGES = [0n, 2n ** 31n, 2n ** 32n, 2n ** 53n, 2n ** 63n, 2n ** 64n, 2n ** 78n, 2n ** 96n];
const ROUNDS = 600 * Number(process.env.FUZZ_TIMES ?? 1);

const scratch = Scratch.borrow();

const ten = (exponent) => 10n ** BigInt(exponent);
const size = (value) => (value < 0n ? -value : value);
const scaleOf = (type) => type.scale ?? 0;

function someDecimalType({ pick, below }) {
  const precision = pick(PRECISIONS);
  return decimalType(precision, Math.min(precision, pick([0, 2, 2, below(precision + 1)])));
}

const someExactType = (random) => (random.chance(0.2) ? random.pick([SMALLINT, INT, BIGINT]) : someDecimalType(random));

function someValue(type, digits, { pick, below, chance }) {
  if (chance(0.1)) return null;
  const any = BigInt(Array.from({ length: 1 + below(digits) }, () => below(10)).join(''));
  const near = pick([pick(EDGES), ten(digits), ten(below(digits)), 5n * ten(below(digits))]) + BigInt(below(3) - 1);
  const value = (pick([any, near]) % ten(digits)) * pick([1n, -1n]);
  if (type.kind === 'decimal') return value;
  const whole = BigInt.asIntN(WHOLE_BITS[type.kind], value);
  return type.kind === 'bigint' ? whole : Number(whole);
}

/** A flat, constant or indexed column. Half have short values only, since one long value turns a batch from a loop. */
function someColumn(type, length, random) {
  const most = type.precision ?? 19;
  const digits = random.chance(0.5) ? most : 1 + random.below(most);
  const stored = Array.from({ length }, () => someValue(type, digits, random));
  const rows = Int32Array.from(stored, () => random.below(length + 1) - 1);
  const [vector, values] = random.pick([
    [vectorOf(type, stored), stored],
    [repeated(type, stored[0], length), stored.map(() => stored[0])],
    [take(vectorOf(type, stored), selectionOf(rows, true)), Array.from(rows, (row) => stored[row] ?? null)],
  ]);
  const bound = referenceTo(newAttribute({ name: 'x', type, nullable: true }));
  return { bound, vector, values: values.map((value) => (value === null ? null : BigInt(value))) };
}

/** Whether a quotient moves away from zero, given twice the remainder less the divisor. */
const GOES_AWAY = {
  round: (excess) => excess >= 0n,
  bround: (excess, quotient) => excess > 0n || (excess === 0n && quotient % 2n !== 0n),
  floor: (_, __, dividend) => dividend < 0n,
  ceil: (_, __, dividend) => dividend > 0n,
};

function divided(dividend, divisor, rounding = 'round') {
  const [quotient, rest] = [dividend / divisor, size(dividend % divisor)];
  if (rest === 0n || !GOES_AWAY[rounding](2n * rest - divisor, quotient, dividend)) return quotient;
  return quotient + (dividend < 0n ? -1n : 1n);
}

const atScale = (value, from, to, rounding) =>
  to >= from ? value * ten(to - from) : divided(value, ten(from - to), rounding);

/** A result that is too long for its type is an error if `isStrict`, and else null. */
function expectResults(run, type, exact, isStrict, label) {
  const fits = (value) => value === null || type.kind !== 'decimal' || size(value) < ten(type.precision);
  if (isStrict && !exact.every(fits))
    return expect(run, label).toThrow(/NUMERIC_VALUE_OUT_OF_RANGE|ARITHMETIC_OVERFLOW/);
  const vector = run();
  if (type.kind === 'decimal') expect(flat(vector).width, label).toBe(type.precision > 18 ? 16 : 8);
  expect(valuesOf(vector, type), label).toEqual(exact.map((value) => (fits(value) ? value : null)));
}

describe.each([true, false])('with ANSI mode %s', (ansi) => {
  const settings = settingsOf({ 'spark.sql.ansi.enabled': String(ansi) });

  function check(bound, columns, model, isStrict = ansi) {
    const { length } = columns[0].values;
    const batch = { length, columns: new Map(columns.map((column) => [column.bound.id, column.vector])) };
    const exact = Array.from({ length }, (_, row) => {
      const operands = columns.map(({ values }) => values[row]);
      return operands.includes(null) ? null : model(...operands);
    });
    const label = `${bound.label} of ${columns.map((column) => typeName(column.bound.type))}`;
    // The kernels run in scratch memory, and the loops outside it.
    for (const memory of [undefined, scratch]) {
      scratch.reset();
      const run = () => allocatingIn(memory, () => compile(bound, settings).run(batch));
      expectResults(run, bound.type, exact, isStrict, label);
    }
  }

  function forColumns(typeMakers, body, lengths = [1, 3, 24], rounds = ROUNDS) {
    const random = seededRandom(Number(ansi));
    for (let round = 0; round < rounds; round++) {
      const length = random.pick(lengths);
      const columns = typeMakers.map((make) => someColumn(make(random), length, random));
      body(random.chance(0.5) ? columns : columns.toReversed(), random);
    }
  }

  function checkOperators(columns) {
    const args = columns.map(({ bound }) => bound);
    const [a, b] = args.map(({ type }) => scaleOf(type));
    const both = Math.max(a, b);
    const arithmetic = {
      '+': [both, (x, y) => atScale(x, a, both) + atScale(y, b, both)],
      '-': [both, (x, y) => atScale(x, a, both) - atScale(y, b, both)],
      '*': [a + b, (x, y) => x * y],
    };
    for (const [name, [scale, operate]] of Object.entries(arithmetic)) {
      const bound = bindCall(name, args, settings);
      check(bound, columns, (x, y) => atScale(operate(x, y), scale, bound.type.scale));
    }
    for (const [name, holds] of Object.entries({ '<': (x, y) => x < y, '=': (x, y) => x === y })) {
      const bound = bindCall(name, args, settings);
      const { scale } = bound.args[0].type;
      check(bound, columns, (x, y) => holds(atScale(x, a, scale), atScale(y, b, scale)));
    }
  }

  const OPERANDS = [someDecimalType, someExactType];

  test('sums, differences, products and comparisons', () => forColumns(OPERANDS, checkOperators));

  test('the same in longer batches', () => forColumns(OPERANDS, checkOperators, [256, 300, 2049], ROUNDS / 20));

  test('quotients and remainders', () => {
    forColumns(OPERANDS, (columns) => {
      if (ansi && columns[1].values.includes(0n)) return;
      const args = columns.map(({ bound }) => bound);
      const [a, b] = args.map(({ type }) => scaleOf(type));
      const [quotient, remainder] = ['/', '%'].map((name) => bindCall(name, args, settings));
      const [up, both] = [ten(quotient.type.scale + b), Math.max(a, b)];
      check(quotient, columns, (x, y) => (y ? divided(y < 0n ? -x * up : x * up, size(y) * ten(a)) : null));
      check(remainder, columns, (x, y) => (y ? atScale(x, a, both) % atScale(y, b, both) : null));
    });
  });

  test('the same without WebAssembly', () => {
    vi.stubGlobal('WebAssembly', undefined);
    onTestFinished(() => vi.unstubAllGlobals());
    forColumns(OPERANDS, checkOperators, [300], ROUNDS / 60);
  });

  test('casts', () => {
    forColumns([someExactType], (columns, random) => {
      const [{ bound }] = columns;
      const scale = scaleOf(bound.type);
      const sameScale = decimalType(Math.max(random.pick(PRECISIONS), scale), scale);
      for (const to of [someDecimalType(random), sameScale])
        check(bindCast(bound, to, false, settings), columns, (x) => atScale(x, scale, to.scale));
      check(bindCast(bound, DOUBLE, false, settings), columns, (x) => Number(`${x}e-${scale}`));
    });
  });

  test('rounding and signs', () => {
    forColumns([someDecimalType], (columns, random) => {
      const [{ bound }] = columns;
      const { scale } = bound.type;
      for (const name of Object.keys(GOES_AWAY)) {
        const digits = random.pick([0, 1, scale - 1, scale + 1, random.below(50) - 25, -300]);
        const call = bindCall(name, [bound, constant(digits, INT)], settings);
        const kept = Math.min(scale, digits);
        check(call, columns, (x) => atScale(atScale(x, scale, kept, name), kept, call.type.scale), true);
      }
      check(bindCall('negative', [bound], settings), columns, (x) => -x);
      check(bindCall('abs', [bound], settings), columns, size);
    });
  });

  test('totals, means and extremes', () => {
    const total = (values) => values.reduce((sum, value) => sum + value);
    forColumns([someDecimalType], ([{ bound, vector, values }], random) => {
      const count = random.pick([1, 4]);
      const groups = Int32Array.from(values, () => random.below(count));
      const members = Array.from({ length: count }, (_, group) =>
        values.filter((value, row) => value !== null && groups[row] === group),
      );
      const models = {
        sum: total,
        // A total that is too long fails the mean, so it stands in for it.
        avg: (own, { scale }) =>
          size(total(own)) >= ten(38)
            ? total(own)
            : divided(total(own) * ten(scale - bound.type.scale), BigInt(own.length)),
        max: (own) => own.reduce((a, b) => (a > b ? a : b)),
      };
      for (const [name, model] of Object.entries(models)) {
        const call = bindCall(name, [bound], settings);
        const accumulator = definitionOf(call).accumulator(typedCallOf(call, settings));
        accumulator.grow(count);
        accumulator.add(groups, [vector]);
        const exact = members.map((own) => (own.length > 0 ? model(own, call.type) : null));
        expectResults(() => accumulator.finish(0, count), call.type, exact, ansi, `${name} ${typeName(bound.type)}`);
      }
    });
  });
});

describe('Arrow', () => {
  test('holds decimals of either width in 128 bits', () => {
    const random = seededRandom(2);
    for (const precision of PRECISIONS) {
      const type = decimalType(precision, 0);
      const { vector, values } = someColumn(type, 24, random);
      const table = toArrowTable([{ name: 'x', type, nullable: true }], [{ length: 24, columns: [vector] }]);
      expect(table.schema.fields[0].type.bitWidth).toBe(128);
      expect(Array.from(table.getChild('x'), (value) => value && BigInt(String(value)))).toEqual(values);
      expect(valuesOf(chunksFromArrow(table).chunks[0].columns[0], type)).toEqual(values);
    }
  });

  test('a value that would lose bits is refused, unless it lies under a null', () => {
    const read = (validBits) => {
      const [type, data] = [new ArrowDecimal(0, 18, 128), Uint32Array.of(7, 0, 0, 0, 7, 0, 1, 0)];
      const column = makeVector(makeData({ type, length: 2, data, nullBitmap: Uint8Array.of(validBits) }));
      return valuesOf(chunksFromArrow(new Table({ x: column })).chunks[0].columns[0], decimalType(18, 0));
    };
    expect(read(0b01)).toEqual([7n, null]);
    expect(() => read(0b11)).toThrow(/NUMERIC_VALUE_OUT_OF_RANGE/);
  });
});
