// Random expressions of a given type. None can fail or depend on the order of rows.
import { literalOf, TYPES } from './data.js';

export const ORDERED_TYPES = Object.keys(TYPES).filter((type) => type !== 'map');

// In a form, `<type>` stands for an expression of that type, and `<T>` for one of a type that can be ordered.
const SCALARS = {
  int: [
    '(<int> + <int>)',
    '(<int> % 3)',
    'size(<items>)',
    'size(<map>)',
    '<item>.n',
    'get(<ints>, <int>)',
    "<map>['a']",
    'get(<items>, 0).n',
    'length(<string>)',
    'array_max(<ints>)',
  ],
  bigint: ['(<bigint> - <int>)', 'CAST(<int> AS bigint)'],
  double: ['(<double> + <int>)', 'abs(<double>)'],
  decimal: ['CAST(<decimal> + <int> AS decimal(12,2))'],
  string: [
    '<item>.k',
    'upper(<string>)',
    'concat(<string>, <string>)',
    'get(<strings>, 1)',
    'CAST(<int> AS string)',
    'try_element_at(<items>, -1).k',
  ],
  boolean: [
    '(<T> = <T>)',
    '(<T> < <T>)',
    '(<T> <=> <T>)',
    '(<T> IS NULL)',
    '(<T> IS NOT NULL)',
    '(<int> >= <int>)',
    '(<int> != <bigint>)',
    '(<boolean> AND <boolean>)',
    '(<boolean> OR <boolean>)',
    '(NOT <boolean>)',
    '(<int> IN (0, 1, <int>))',
    'array_contains(<ints>, <int>)',
    "(<string> LIKE 'a%')",
  ],
  ints: [
    '<items>.n',
    'array(<int>, <int>)',
    'map_values(<map>)',
    'transform(<ints>, x -> x + <int>)',
    'array_distinct(<ints>)',
    'concat(<ints>, <ints>)',
  ],
  strings: ['<items>.k', '<item>.tags', 'map_keys(<map>)', 'flatten(<items>.tags)', 'sort_array(<strings>)'],
  item: ['get(<items>, <int>)', "named_struct('k', <string>, 'n', <int>, 'tags', <strings>)"],
  items: ['filter(<items>, x -> x.n > 0)', 'array(<item>, <item>)', 'slice(<items>, 1, 2)', 'reverse(<items>)'],
  map: ["map('a', <int>, 'b', <int>)", 'map_filter(<map>, (k, v) -> v > 0)'],
};

/** Aggregates, each with its type. `T` is the type of its `<T>`. */
export const AGGREGATES = [
  ['count(*)', 'bigint'],
  ['count(<T>)', 'bigint'],
  ['sum(<int>)', 'bigint'],
  ['sum(<double>)', 'double'],
  ['min(<T>)', 'T'],
  ['max(<T>)', 'T'],
  ['bool_or(<boolean>)', 'boolean'],
];

/** Writes a form out over `columns`, and gives its text with its type. */
export function fill(random, columns, [form, type], depth = 1) {
  const free = random.pick(ORDERED_TYPES);
  const actual = (name) => (name === 'T' ? free : name);
  const text = form.replace(/<(\w+)>/g, (_, name) => expression(random, columns, actual(name), depth));
  return { text, type: actual(type) };
}

export function expression(random, columns, type, depth = 2) {
  const fitting = columns.filter((column) => column.type === type);
  if (fitting.length && random.chance(depth > 0 ? 0.45 : 0.9)) return random.pick(fitting).name;
  if (depth < 0 || (depth === 0 && random.chance(0.6))) return literalOf(type, random);
  const generic = [`coalesce(<${type}>, <${type}>)`, `if(<boolean>, <${type}>, <${type}>)`];
  return fill(random, columns, [random.pick(random.chance(0.15) ? generic : SCALARS[type])], depth - 1).text;
}

/** A test that reads one of the columns, and mostly keeps some of the rows. */
export function condition(random, columns) {
  const { name, type } = random.pick(columns);
  if (random.chance(0.3)) return expression(random, columns, 'boolean');
  if (type === 'map' || random.chance(0.3)) return `${name} IS ${random.chance(0.8) ? 'NOT ' : ''}NULL`;
  return `${name} ${random.pick(['>=', '<=', '!=', '>'])} ${expression(random, columns, type, 0)}`;
}
