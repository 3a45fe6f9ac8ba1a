import { expect, test } from 'vitest';
import { FAILED, JsonText, skipSpace, valueEnd } from '../../src/formats/json/scan.js';
import { VariantEncoder } from '../../src/formats/json/to-variant.js';
import { START } from '../../src/storage/byte-window.js';
import type { DataType } from '../../src/types/data-type.js';
import { ByteSink } from '../../src/values/byte-sink.js';
import { variantText } from '../../src/values/variant-text.js';
import { seededRandom } from '../harness/random.js';
import { open, rowsOf, watchWarnings } from './support.js';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 3000);

const { below, pick } = seededRandom(2024);
const some = <T>(most: number, make: () => T) => Array.from({ length: below(most + 1) }, make);
const digits = (count: number) => Array.from({ length: count }, () => below(10)).join('');
const space = () => pick(['', '', '', ' ', '\t ']);

const integer = (most: number) => pick(['', '-']) + (below(9) ? `${1 + below(9)}${digits(below(most))}` : '0');
const number = () => integer(9) + (below(5) ? `.${digits(1 + below(18))}` : '') + (below(9) ? '' : `e${integer(2)}`);
const PIECES = [
  'a',
  'word',
  ' ',
  'é',
  '語',
  '😀',
  '\\"',
  '\\\\',
  '\\n',
  '\\/',
  '\\u00e9',
  '\\ud83d\\uDE00',
  '}',
  ',',
  '#',
];
const string = () => `"${some(6, () => pick(PIECES)).join('')}"`;
const list = (open: string, items: string[], close: string) =>
  open + space() + items.join(`${space()},${space()}`) + close;
const member = (key: string, value: string) => `${key}${space()}:${space()}${value}`;

function anyValue(depth = 0): string {
  const kind = below(depth > 3 ? 3 : 5);
  if (kind < 3) return [number, string, () => pick(['true', 'false', 'null'])][kind]();
  const values = some(4, () => anyValue(depth + 1));
  return kind === 3
    ? list('[', values, ']')
    : list(
        '{',
        values.map((value) => member(string(), value)),
        '}',
      );
}

function mutate(text: string): string {
  const characters = [...text];
  characters.splice(below(characters.length), below(3), ...some(1, () => pick('{}[],:"\\0-.e tx\x00\x1f')));
  return characters.join('');
}

function parsed(text: string): unknown {
  try {
    // Adding zero makes -0 plain, which a variant does too.
    return JSON.parse(text, (_, value) => (typeof value === 'number' ? value + 0 : value));
  } catch {
    return undefined;
  }
}

const hasHalfPair = (value: unknown) => /\\ud[89a-f]/.test(JSON.stringify(value));

test('the scanner accepts what JSON.parse does, and a variant keeps the value', () => {
  const encoder = new VariantEncoder(true);
  for (let round = 0; round < ROUNDS; round++) {
    const source = round % 2 ? anyValue() : mutate(anyValue());
    const bytes = Buffer.from(source);
    const text = JsonText.of(bytes, false);
    const start = skipSpace(text, START);
    const end = valueEnd(text, start);
    const expected = parsed(source);
    expect(end !== FAILED && skipSpace(text, end) === START + bytes.length, source).toBe(expected !== undefined);
    if (expected === undefined || /e-?\d{3}/.test(source) || hasHalfPair(expected)) continue;
    const sink = new ByteSink();
    encoder.encode(text, start, sink);
    expect(parsed(variantText(sink.toBytes(), () => 'UTC')), source).toEqual(expected);
  }
});

test('doubles and 64-bit integers are exact', () => {
  const pairs = Array.from({ length: 5 * ROUNDS }, () => [below(4) ? number() : String(below(1e9) / 7), integer(20)]);
  const source = open(Buffer.from(pairs.map(([d, n]) => `{"d":${d},"n":${n}}\n`).join('')), 'd double, n bigint');
  watchWarnings();
  const wrong = rowsOf(source).flatMap(([d, n], i) => {
    const long = BigInt(pairs[i][1]);
    return d === Number(pairs[i][0]) && n === (BigInt.asIntN(64, long) === long ? long : null) ? [] : [pairs[i]];
  });
  expect(wrong).toEqual([]);
});

const SCHEMA =
  'a double, text string, flags array<boolean>, a_long_field_name array<struct<x: array<string>, y: double>>';

/** JSON for a type, with fields missing, repeated, unknown and out of order, and now and then a misfit. */
function valueFor(type: DataType, isRoot = false): string {
  if (!isRoot && below(8) === 0) return type.kind === 'string' || below(3) ? 'null' : '"misfit"';
  if (type.kind === 'array')
    return list(
      '[',
      some(3, () => valueFor(type.element)),
      ']',
    );
  if (type.kind !== 'struct') return type.kind === 'string' ? string() : type.kind === 'double' ? number() : 'true';
  const members = some(6, () => {
    const { name, type: child } = pick(type.fields);
    return below(5) ? member(`"${name}"`, valueFor(child)) : member(`"${name}_"`, anyValue(2));
  });
  return list('{', members, '}');
}

/** `undefined` stands for a value that does not fit. */
function model(value: unknown, type: DataType): unknown {
  if (value === null || value === undefined) return null;
  if (type.kind === 'array') {
    const elements = Array.isArray(value) ? value.map((element) => model(element, type.element)) : [undefined];
    return elements.includes(undefined) ? undefined : elements;
  }
  if (type.kind !== 'struct') return typeof value === type.kind.replace('double', 'number') ? value : undefined;
  return value.constructor === Object
    ? type.fields.map(({ name, type }) => model(Reflect.get(value, name), type) ?? null)
    : undefined;
}

test('columns hold what JSON.parse reads, and a broken line spoils no other', () => {
  watchWarnings();
  const type: DataType = { kind: 'struct', fields: open(Buffer.from(''), SCHEMA).fields };
  const lines = Array.from({ length: ROUNDS }, () => valueFor(type, true)).map((line) =>
    below(6) ? line : line.slice(0, 1 + below(line.length - 1)).toWellFormed(),
  );
  const rows = rowsOf(open(Buffer.from(lines.join('\n')), SCHEMA, { multiline: 'false' }));
  expect(rows).toHaveLength(lines.length);
  lines.forEach((line, i) =>
    expect(JSON.stringify(rows[i]), line).toBe(JSON.stringify(model(parsed(line) ?? {}, type))),
  );
});

test('a malformed line adds nothing to an inferred schema but its own column', () => {
  for (let round = 0; round < ROUNDS / 10; round++) {
    const good = ['{"id":1}', ...some(4, () => `{"v":${anyValue()}}`)];
    const mixed = good.flatMap((line) => [`{"w":1,"v":${anyValue()}`, line]);
    const [clean, dirty] = [good, mixed].map((lines) =>
      open(Buffer.from(lines.join('\n')), undefined, { multiline: 'false' }),
    );
    expect(dirty.fields.slice(1)).toEqual(clean.fields);
  }
});
