import { expect, test } from 'vitest';
import { CsvInferrer } from '../../src/formats/csv/infer.js';
import { csvOptionsOf } from '../../src/formats/csv/options.js';
import { CsvTokenizer, INCOMPLETE } from '../../src/formats/csv/tokenizer.js';
import { recordWriter } from '../../src/formats/csv/write.js';
import { settingsOf } from '../../src/settings/settings.js';
import { STRING } from '../../src/types/data-type.js';
import { typeName } from '../../src/types/type-names.js';
import { encodeUtf8 } from '../../src/values/utf8.js';
import { valuesOf } from '../../src/vector/read.js';
import { seededRandom } from '../harness/random.js';

const fileOptions = (options = {}) => csvOptionsOf(options, settingsOf({}), true);

/** Reads a file whose bytes arrive `step` at a time. */
function tokenize(text: string, options = {}, step = Infinity) {
  const bytes = encodeUtf8(text);
  const tokenizer = new CsvTokenizer(fileOptions(options));
  for (let at = 0, end = Math.min(step, bytes.length); at < bytes.length;) {
    const next = tokenizer.read(bytes, at, end, end < bytes.length ? 'more' : 'last');
    if (next === INCOMPLETE) end = Math.min(end + step, bytes.length);
    else at = next;
  }
  return tokenizer.table;
}

function recordsOf(text: string, options = {}, step = Infinity) {
  const table = tokenize(text, options, step);
  const cells = valuesOf(table.view(), STRING);
  return Array.from({ length: table.records }, (_, record) => cells.splice(0, table.widthOf(record)));
}

test('every kind of line break ends a record, and blank lines and comments are skipped', () => {
  expect(recordsOf('a,b\r\n\n \t\n#x,"\nc\rd,\n', { comment: '#' })).toEqual([['a', 'b'], ['c'], ['d', null]]);
  expect(recordsOf('a\nb|c', { linesep: '|' })).toEqual([['a\nb'], ['c']]);
});

test('a quoted cell holds a line break only with multiLine', () => {
  expect(recordsOf('"a\nb",c', { multiline: 'true' })).toEqual([['a\nb', 'c']]);
  expect(recordsOf('"a\nb",c')).toEqual([['a'], ['b"', 'c']]);
});

test('files read doubled quotes unless an escape is named', () => {
  expect(recordsOf('"a""b","c\\"d"')).toEqual([['a"b', 'c"d']]);
  expect(recordsOf('"a""b"', { escape: '\\' })).toEqual([['"a""b"']]);
});

test('types widen over the rows', () => {
  const inferrer = new CsvInferrer(fileOptions());
  inferrer.add(tokenize('1,1,1,2020-01-01,true,,1\n2,3000000000,1.5,2020-01-01 10:00:00,1,,1'), 7);
  inferrer.add(tokenize('3,4,5,,,,99999999999999999999'), 7);
  expect(inferrer.types.map(typeName).join(' ')).toBe('int bigint double timestamp string string decimal(20,0)');
});

const { below, pick } = seededRandom(7);
const PIECES = ['a', 'é😀', ',', 'a¦¦a', '"', '""', '\\', ' ', '\n', '\r', '\r\n', '#', 'x'.repeat(300)];
const noise = (most: number) => Array.from({ length: below(most) }, () => pick(PIECES)).join('');
const DIALECTS = [{}, { multiline: 'true' }, { sep: '¦¦', comment: '#', escape: '"', multiline: 'true' }];

test('where the buffers end makes no difference', () => {
  for (let round = 0; round < 400; round++) {
    const [text, options] = [noise(14), pick(DIALECTS)];
    expect(recordsOf(text, options, 1 + below(9)), JSON.stringify(text)).toEqual(recordsOf(text, options));
  }
});

test('what is written reads back', () => {
  const exact = { nullvalue: 'NULL', ignoreleadingwhitespace: 'false', ignoretrailingwhitespace: 'false' };
  for (let round = 0; round < 400; round++) {
    const options = { ...pick(DIALECTS.slice(1)), ...exact };
    const rows = Array.from({ length: 3 }, () => [noise(5), below(5) ? noise(5) : null]);
    const text = rows.map(recordWriter([STRING, STRING], fileOptions(options))).join('\n');
    expect(recordsOf(text, options), JSON.stringify(text)).toEqual(rows);
  }
});
