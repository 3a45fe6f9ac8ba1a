// Random types, and JSON text that mostly fits them.
import { seededRandom } from '../harness/random.js';

const NAMES = ['a', 'b', 'id', 'é', 'a_name_of_16_byt', 'a name that is longer than two whole blocks', 'q"q', '語'];
const SCALARS = ['string', 'string', 'boolean', 'tinyint', 'smallint', 'int', 'bigint', 'float', 'double'].concat(
  ['decimal(5,2)', 'decimal(18,0)', 'decimal(18,18)', 'decimal(30,4)'],
  ['date', 'timestamp', 'timestamp_ntz'],
);
const PIECES = ['a', 'word', 'sixteen bytes ..', ' ', 'é', '語', '😀', '}', '],', '\x7f'];
const ESCAPES = [
  '\\"',
  '\\\\',
  '\\n',
  '\\/',
  '\\t',
  '\\u00e9',
  '\\u0000',
  '\\u007F\\u0080\\u07ff\\u0800\\uffff',
  '\\f\\r',
  '\\ud83d\\uDE00',
  '\\ud83d',
  '\\udE00\\b',
];
const EDGES = ['0', '-0', '-0.0', '0.000', '0.001', '0.0001', '127', '255', '256', '-129', '2147483648', '9999999.5']
  .concat(['9223372036854775807', '9223372036854775808', '-9223372036854775808', '-9223372036854775809', '10000000.0'])
  .concat(['9007199254740993', '9007199254740993.0', '1e308', '1e309', '4.9e-324', '1E+2', '999.995', '1e00005']);
const ODD = [
  'NaN',
  '-Infinity',
  "'x'",
  '007',
  '-',
  '1.',
  '.5',
  '1e',
  'tru',
  '"\\x"',
  '"\\u12g4"',
  '"\\ud83d\\u12"',
  '"\t"',
  '"NaN"',
  '""',
  '"12"',
];

/** `oddity` is the share of values that are of another type, or are no standard JSON. */
export function randomJson(seed, { oddity = 0.01, spaces = ['', '', '', ' ', '\t '] } = {}) {
  const random = seededRandom(seed);
  const { below, chance, pick } = random;
  const some = (most, make) => Array.from({ length: below(most + 1) }, make);
  const digits = (count) => Array.from({ length: count }, () => below(10)).join('');
  const two = (limit, from = 0) => String(from + below(limit)).padStart(2, '0');
  const integer = (most) => pick(['', '', '-']) + (below(9) ? `${1 + below(9)}${digits(below(most))}` : '0');
  const number = (whole, fraction) =>
    integer(whole) +
    (below(5) ? `.${digits(1 + below(fraction))}` : '') +
    (below(20) ? '' : `e${integer(pick([1, 3]))}`);
  const string = () => `"${some(pick([2, 2, 9, 20]), () => pick(chance(0.2) ? ESCAPES : PIECES)).join('')}"`;
  const date = () => `${pick(['2024', '1900', '2000', digits(4)])}-${two(12, 1)}-${two(chance(0.1) ? 32 : 28, 1)}`;
  const minute = () => `${pick('T ')}${two(25)}:${two(61)}`;
  const clock = () => (chance(0.1) ? minute() : `${minute()}:${two(61)}${chance(0.5) ? `.${digits(below(11))}` : ''}`);
  const zone = () =>
    pick(['', '', 'Z', ' UTC', `${pick('+-')}${two(19)}${pick(['', ':'])}${chance(0.7) ? two(62) : ''}`]);
  const space = () => pick(spaces);
  const list = (open, items, close) => open + space() + items.join(`${space()},${space()}`) + space() + close;
  const member = (key, value) => `${key}${space()}:${space()}${value}`;
  const keyOf = (name) => (chance(0.05) ? JSON.stringify(name).replace('é', '\\u00e9') : JSON.stringify(name));

  const SCALAR_TEXT = {
    string,
    boolean: () => pick(['true', 'false']),
    tinyint: () => integer(2),
    smallint: () => integer(4),
    int: () => integer(9),
    bigint: () => integer(chance(0.02) ? 42 : 19),
    float: () => number(4, 8),
    double: () => number(pick([3, 22]), pick([4, 22])),
    'decimal(5,2)': () => number(3, 4),
    'decimal(18,0)': () => number(18, 2),
    'decimal(18,18)': () => `0.${digits(1 + below(20))}`,
    'decimal(30,4)': () => number(16, 5),
    date: () => `"${date()}"`,
    timestamp: () => `"${date()}${chance(0.1) ? '' : clock() + zone()}"`,
    timestamp_ntz: () => `"${date()}${clock()}${chance(0.1) ? zone() : ''}"`,
  };

  const struct = (depth = 0) => ({
    fields: NAMES.filter((_, i) => chance(i ? 0.4 : 1)).map((name) => [name, type(depth + 1)]),
  });
  function type(depth = 0) {
    const kind = below(depth > 2 ? 1 : 6);
    return kind < 3
      ? pick(SCALARS)
      : kind === 3
        ? struct(depth)
        : { [kind === 4 ? 'element' : 'value']: type(depth + 1) };
  }

  function ddl(of) {
    if (of.fields) return `struct<${of.fields.map(([name, inner]) => `\`${name}\`: ${ddl(inner)}`)}>`;
    return of.element ? `array<${ddl(of.element)}>` : of.value ? `map<string, ${ddl(of.value)}>` : of;
  }

  function object({ fields }) {
    const members = fields.filter(() => chance(0.85)).map(([name, inner]) => member(keyOf(name), value(inner)));
    if (chance(0.1)) members.splice(below(members.length), 0, member(`"extra${below(3)}"`, value(type(1))));
    if (chance(0.1)) members.reverse();
    if (chance(oddity) && members.length > 0) members.push(member(keyOf(fields[0][0]), value(fields[0][1])));
    return list('{', members, '}');
  }

  function value(of) {
    if (chance(0.1)) return 'null';
    if (chance(oddity)) return pick([() => pick(ODD), () => pick(EDGES), () => value(type(1))])();
    if (of.fields) return object(of);
    if (of.element)
      return list(
        '[',
        some(4, () => value(of.element)),
        ']',
      );
    if (of.value)
      return list(
        '{',
        some(3, () => member(string(), value(of.value))),
        '}',
      );
    return SCALAR_TEXT[of]();
  }

  function mutate(text) {
    const characters = [...text];
    characters.splice(below(characters.length), below(3), ...some(1, () => pick('{}[],:"\\0-.e tx\x00\x1f\n\r')));
    return characters.join('');
  }

  /** A path of `get_json_object` into a type. */
  function path(of) {
    if (of.element) return chance(0.8) ? `[${below(3)}]${path(of.element)}` : '';
    if (!of.fields) return '';
    const [name, inner] = pick(of.fields);
    return `['${name}']${chance(0.8) ? path(inner) : ''}`;
  }

  const record = (of) => (chance(oddity) ? mutate(value(of)) : of.fields && !chance(oddity) ? object(of) : value(of));
  return { ...random, struct, type, ddl, record, path, number, edges: EDGES };
}
