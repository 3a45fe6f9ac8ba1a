// Expressions over dictionaries, which are worked out once for each entry.
import { expect, test } from 'vitest';
import { bindCall, castTo } from '../../src/expressions/bind.js';
import { compile } from '../../src/expressions/evaluate.js';
import '../../src/index.js';
import { constant, newAttribute, referenceTo } from '../../src/plan/bound.js';
import { INT, STRING, structType } from '../../src/types/data-type.js';
import { vectorOf } from '../../src/vector/build.js';
import { flat, take } from '../../src/vector/gather.js';
import { valuesOf } from '../../src/vector/read.js';
import { withoutMemory } from '../../src/vector/renew.js';
import { allocatingIn, Scratch } from '../../src/vector/scratch.js';
import { slice } from '../../src/vector/slice.js';
import { selectionOf, structVector } from '../../src/vector/vector.js';
import { seededRandom } from '../harness/random.js';

const settings = { ansi: true, timeZone: 'UTC', batchSize: 1000 };
const { below, chance } = seededRandom(3);
const some = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const call = (name, ...args) => bindCall(name, args, settings);
const text = (value) => constant(value, STRING);
const columnOf = (name, type) => referenceTo(newAttribute({ name, type, nullable: true }));

const [s, n] = [columnOf('s', STRING), columnOf('n', INT)];
const record = columnOf('record', structType([{ name: 's', type: STRING, nullable: true }]));
const field = call('__field', record, constant(0, INT));

const dictionaryOf = (words) => [
  vectorOf(STRING, words),
  vectorOf(
    INT,
    some(words.length, (i) => i),
  ),
];
const WORDS = dictionaryOf([...some(600, (i) => `Wé${i}`), null]);

/** Runs batches in scratch memory, which is wiped after each, and checks them against flat rows. It gives each result's base. */
function basesOf(bound, dictionaries, choose = (size) => (chance(0.1) ? -1 : below(size))) {
  const evaluator = compile(bound, settings);
  const scratch = Scratch.borrow();
  return dictionaries.map((dictionary) => {
    const selection = selectionOf(Int32Array.from(some(500, () => choose(dictionary[0].length))), true);
    const [words, numbers] = dictionary.map((base) => take(base, selection));
    const present = Uint8Array.from(some(500, () => Number(chance(0.9))));
    const batchOf = (columns) => ({
      length: 500,
      columns: new Map([s, n, record].map(({ id }, i) => [id, columns[i]])),
    });
    const plain = batchOf([flat(words), flat(numbers), structVector(500, [flat(words)], present)]);
    const expected = valuesOf(compile(bound, settings).run(plain), bound.type);
    scratch.reset();
    const result = allocatingIn(scratch, () =>
      evaluator.run(batchOf(withoutMemory([words, numbers, structVector(500, [words], present)]))),
    );
    expect(valuesOf(result, bound.type)).toEqual(expected);
    scratch.reset();
    scratch.claim(1 << 20, true);
    return result.kind === 'indexed' && result.length === 500 ? result.base : undefined;
  });
}

const isRemembered = (bases) => bases.at(-1) !== undefined && bases.at(-1) === bases.at(-2);

test.each([
  ['a function', call('lower', call('substring', s, constant(2, INT)))],
  ['a predicate', call('or', call('like', s, text('%1_')), call('=', s, text('Wé7')))],
  ['a value for nulls', call('coalesce', call('upper', s), text('none'))],
  ['a list', call('split', s, text('1'))],
  ['a field', call('concat', field, call('lower', field))],
  ['two columns of the same rows', call('concat', s, castTo(n, STRING))],
])('%s is worked out once for a dictionary', (_, bound) => {
  expect(
    isRemembered(
      basesOf(
        bound,
        some(5, () => WORDS),
      ),
    ),
  ).toBe(true);
});

test('a new dictionary is worked out anew, and at once if the last one repaid it', () => {
  const other = dictionaryOf(some(601, (i) => `other ${i}`));
  const bases = basesOf(call('upper', s), [WORDS, WORDS, WORDS, WORDS, other, other]);
  expect(bases.map((base) => bases.indexOf(base))).toEqual([0, 1, 1, 1, 4, 4]);
});

test('a large dictionary of which little is asked is left alone', () => {
  const large = dictionaryOf(some(20_000, String));
  expect(
    isRemembered(
      basesOf(
        call('upper', s),
        some(5, () => large),
      ),
    ),
  ).toBe(false);
});

test('an entry raises its error only when a row refers to it', () => {
  const numerals = Array(3).fill(dictionaryOf(['1', '2', 'x']));
  expect(isRemembered(basesOf(castTo(s, INT), numerals, () => below(2)))).toBe(false);
  const evaluator = compile(castTo(s, INT), settings);
  const run = (entry) =>
    evaluator.run({
      length: 99,
      columns: new Map([[s.id, take(numerals[0][0], selectionOf(new Int32Array(99).fill(entry)))]]),
    });
  expect(valuesOf(run(1), INT)).toEqual(some(99, () => 2));
  expect(() => run(2)).toThrow('CAST_INVALID_INPUT');
});

test('a size is not taken from an entry that no row refers to', () => {
  expect(
    isRemembered(
      basesOf(
        call('repeat', s, n),
        some(5, () => WORDS),
        () => below(3),
      ),
    ),
  ).toBe(false);
});

test('gathering strings in scratch memory gives what it gives on the heap', () => {
  const scratch = Scratch.borrow();
  for (let round = 0; round < 300; round++) {
    const words = some(1 + below(60), () =>
      chance(0.1) ? null : 'abcdéfghij'.repeat(20).slice(below(9), below(chance(0.2) ? 200 : 40)),
    );
    const rows = Int32Array.from(some(below(80), () => below(words.length + 1) - 1));
    const skipped = some(below(3), () => 'skipped');
    const make = () => slice(vectorOf(STRING, [...skipped, ...words]), skipped.length, skipped.length + words.length);
    const outside = make();
    scratch.reset();
    const gathered = allocatingIn(scratch, () => flat(take(round % 2 ? outside : make(), selectionOf(rows, true))));
    expect(valuesOf(gathered, STRING)).toEqual(Array.from(rows, (row) => words[row] ?? null));
  }
});
