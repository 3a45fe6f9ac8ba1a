// Small random tables of nested data. Values repeat, so that keys meet, and doubles are quarters, so that sums are exact.
import { seededRandom } from '../harness/random.js';

const ITEM = 'struct<k:string,n:int,tags:array<string>>';

/** The types that queries are built from, each with its SQL. */
export const TYPES = {
  int: 'int',
  bigint: 'bigint',
  double: 'double',
  decimal: 'decimal(12,2)',
  string: 'string',
  boolean: 'boolean',
  ints: 'array<int>',
  strings: 'array<string>',
  item: ITEM,
  items: `array<${ITEM}>`,
  map: 'map<string,int>',
};

export const TABLE_SIZES = { t0: 19, t1: 9, t2: 5 };
const WORDS = ["'a'", "'b'", "'ab'", "''", "'é'", "'a rather longer text'"];

export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

export function literalOf(type, random) {
  const part = (inner) => (random.chance(0.18) ? 'NULL' : literalOf(inner, random));
  const list = (inner) => `array(${times(random.below(4), () => part(inner))})`;
  const text = {
    int: () => random.below(6) - 1,
    bigint: () => random.pick([0, 1, 2, -1, 5000000000]),
    double: () => (random.chance(0.08) ? "'NaN'" : (random.below(12) - 3) / 4),
    decimal: () => (random.below(9) - 2) / 2,
    string: () => random.pick(WORDS),
    boolean: () => random.chance(0.5),
    ints: () => list('int'),
    strings: () => list('string'),
    item: () => `named_struct('k', ${part('string')}, 'n', ${part('int')}, 'tags', ${part('strings')})`,
    items: () => list('item'),
    map: () => `map(${WORDS.filter(() => random.chance(0.3)).map((key) => `${key}, ${part('int')}`)})`,
  }[type]();
  return `CAST(${text} AS ${TYPES[type]})`;
}

/** The statements that make the tables. Each has a column for each type, named `c_` and the type. */
export function tableStatements(seed) {
  const random = seededRandom(seed);
  const types = Object.keys(TYPES);
  const cell = (type) => (random.chance(0.15) ? `CAST(NULL AS ${TYPES[type]})` : literalOf(type, random));
  return Object.entries(TABLE_SIZES).map(([name, size]) => {
    const rows = times(size, () => `(${types.map(cell)})`);
    return `CREATE TEMPORARY VIEW ${name} AS SELECT * FROM VALUES ${rows} AS t(${types.map((type) => `c_${type}`)})`;
  });
}
