// Every accumulator, fed in pieces inside a scratch that is overwritten after each, against one pass on the heap.
import { describe, expect, test } from 'vitest';
import { bindCall } from '../../src/expressions/bind.js';
import { typedCallOf } from '../../src/expressions/evaluate.js';
import { definitionOf } from '../../src/expressions/registry.js';
import '../../src/index.js';
import { constant, newAttribute, referenceTo } from '../../src/plan/bound.js';
import { settingsOf } from '../../src/settings/settings.js';
import { parseDataType } from '../../src/sql/parse.js';
import { BOOLEAN, DOUBLE, field, INT } from '../../src/types/data-type.js';
import { copyOf } from '../../src/vector/allocate.js';
import { repeated, vectorOf } from '../../src/vector/build.js';
import { concat } from '../../src/vector/concat.js';
import { take } from '../../src/vector/gather.js';
import { kept } from '../../src/vector/kept.js';
import { valuesOf } from '../../src/vector/read.js';
import { slice } from '../../src/vector/slice.js';
import { selectionOf } from '../../src/vector/vector.js';
import { inSpoiledScratch, ORDERED, valueOf } from '../engine/seeded-columns.js';
import { seededRandom } from '../harness/random.js';

const INTEGRAL = ['tinyint', 'smallint', 'int', 'bigint'];
const EXACT = [
  ...INTEGRAL,
  'decimal(9,2)',
  'decimal(18,0)',
  'decimal(38,5)',
  'interval year to month',
  'interval day to second',
];
const ANY = [...ORDERED, 'struct<a:binary>'];
/** Doubles that add up alike in any order. */
const TAME = 'tame';

const calls = (names, types, ...more) =>
  names.split(' ').flatMap((name) => types.map((type) => [name, [type, ...more]]));
const MERGED = [
  ...calls('count min max first last collect_set', ANY),
  ...calls('first last', ['int', 'string'], constant(true, BOOLEAN)),
  ...calls('min_by max_by', ['binary', 'array<int>'], 'tinyint'),
  ...ANY.map((type) => ['max_by', ['int', type]]),
  ...calls('sum try_sum avg try_avg', [...EXACT, TAME]),
  ...calls('count_if bool_and bool_or', ['boolean']),
  ...calls('bit_and bit_or bit_xor', INTEGRAL),
  ...calls('approx_count_distinct', ['bigint', 'string']),
  ...calls('var_pop stddev_samp skewness kurtosis', [TAME]),
  ...calls('corr covar_pop regr_slope regr_count regr_avgx', [TAME], TAME),
];
const UNMERGED = [
  ...calls('collect_list mode', ANY),
  ...calls('max_by', ['binary'], 'struct<a:binary>', constant(3, INT)),
  ...calls('listagg', ['string', 'binary']),
  ...calls('median', ['int', 'decimal(9,2)', TAME]),
  ...calls('percentile percentile_approx', ['bigint', TAME], constant(0.3, DOUBLE)),
  ...calls('histogram_numeric', [TAME], constant(3, INT)),
];

/** A call on seeded rows. `feed` adds some of them to an accumulator. */
function caseOf(name, parameters, seed) {
  const random = seededRandom(seed);
  const settings = settingsOf({ 'spark.sql.ansi.enabled': String(seed % 2 === 0) });
  const argumentOf = (text) => referenceTo(newAttribute(field('x', text === TAME ? DOUBLE : parseDataType(text))));
  const call = bindCall(
    name,
    parameters.map((each) => (typeof each === 'string' ? argumentOf(each) : each)),
    settings,
  );
  const [length, count] = [random.pick([5, 60, 300]), random.pick([1, 4, 70])];
  const groups = Int32Array.from({ length }, () => random.below(count));
  const tame = () => (random.chance(0.1) ? null : random.below(4000) / 8 - 200);
  const columns = call.args.map(({ type }, i) =>
    Array.from({ length }, () => (parameters[i] === TAME ? tame() : valueOf(type, random))),
  );
  function start() {
    const accumulator = definitionOf(call).accumulator(typedCallOf(call, settings));
    inSpoiledScratch(() => accumulator.grow(count));
    return accumulator;
  }
  function feed(accumulator, from, to) {
    const args = call.args.map(({ type, kind, value }, i) =>
      kind === 'constant' ? repeated(type, value, to - from) : vectorOf(type, columns[i].slice(from, to)),
    );
    accumulator.add(copyOf(groups.subarray(from), to - from), args);
  }
  function results(accumulator, from, to) {
    try {
      return valuesOf(kept(accumulator.finish(from, to)), call.type);
    } catch (error) {
      if (!error.condition) throw error;
      return [error.condition];
    }
  }
  const cuts = [0, ...Array.from({ length: 4 }, () => random.below(length)).sort((a, b) => a - b), length];
  const whole = start();
  feed(whole, 0, length);
  function expectSame(accumulator) {
    const middle = random.below(count);
    for (const [from, to] of [
      [0, middle],
      [middle, count],
    ]) {
      const rounded = results(whole, from, to).map((value) =>
        call.type.kind === 'double' && Number.isFinite(value)
          ? expect.closeTo(value, 9 - Math.log10(1 + Math.abs(value)))
          : value,
      );
      expect(
        inSpoiledScratch(() => results(accumulator, from, to)),
        `seed ${seed}`,
      ).toEqual(rounded);
    }
  }
  return { random, count, pieces: cuts.slice(1).map((end, i) => [cuts[i], end]), start, feed, expectSame };
}

const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 4) }, (_, seed) => seed);
const titled = (cases) =>
  cases.map(([name, parameters]) => [name, parameters.map((each) => each.value ?? each).join(), parameters]);

describe('an accumulator keeps nothing of a batch', () => {
  test.each(titled([...MERGED, ...UNMERGED]))('%s(%s)', (name, text, parameters) => {
    for (const seed of SEEDS) {
      const { count, pieces, start, feed, expectSame } = caseOf(name, parameters, seed + 7 * text.length);
      const accumulator = start();
      // One that can be cleared has been filled before.
      if (accumulator.clear) {
        feed(accumulator, ...pieces.at(-1));
        accumulator.partial?.states(0, count);
        accumulator.clear();
        accumulator.grow(count);
      }
      for (const [from, to] of pieces) inSpoiledScratch(() => feed(accumulator, from, to));
      expectSame(accumulator);
    }
  });
});

describe('merged states equal one pass', () => {
  test.each(titled(MERGED))('%s(%s)', (name, text, parameters) => {
    for (const seed of SEEDS) {
      const { random, count, pieces, start, feed, expectSame } = caseOf(name, parameters, seed + 11 * text.length);
      const states = pieces.flatMap(([from, to]) => {
        const part = start();
        inSpoiledScratch(() => feed(part, from, to));
        const middle = random.below(count);
        return [
          [0, middle],
          [middle, count],
        ].map((range) => inSpoiledScratch(() => kept(part.partial.states(...range))));
      });
      const rows = Int32Array.from({ length: count * pieces.length }, (_, row) => row);
      const [merged, cut] = [start(), random.below(rows.length)];
      const groupsOf = (chosen) =>
        copyOf(
          chosen.map((row) => row % count),
          chosen.length,
        );
      inSpoiledScratch(() =>
        merged.partial.absorb(
          groupsOf(rows.subarray(0, cut)),
          take(concat(states), selectionOf(rows.subarray(0, cut))),
        ),
      );
      inSpoiledScratch(() =>
        merged.partial.absorb(groupsOf(rows.subarray(cut)), slice(concat(states), cut, rows.length)),
      );
      expectSame(merged);
    }
  });
});
