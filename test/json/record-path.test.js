// The option recordPath, against JSON.parse, with windows of a few bytes and on several threads.
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { feed, SKIPPER } from '../../src/formats/json/feed.js';
import { JSON_FORMAT } from '../../src/formats/json/format.js';
import { jsonOptionsOf } from '../../src/formats/json/options.js';
import { guessPathCut } from '../../src/formats/json/record-path/guess.js';
import { RecordParser } from '../../src/formats/json/records.js';
import { TextFile } from '../../src/formats/text/text-file.js';
import { finished } from '../../src/plan/working.js';
import { ByteWindow, PADDING, START } from '../../src/storage/byte-window.js';
import { sessionOn } from '../engine/support.js';
import { seededRandom } from '../harness/random.js';
import { everything, folderOf, open, rowsIn, rowsOf, settings, watchWarnings } from './support.js';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 300);
const [one, three] = [1, 3].map(sessionOn);
const read = (text, options) => one.read.json({ text }, { recordPath: 'data.items', ...options });
const idsOf = (df) => df.collect().map((row) => row.id);
const page = (...ids) => JSON.stringify({ data: { items: ids.map((id) => ({ id })) } });

describe('records are', () => {
  test.each([
    ['the elements of an array', `{"n":[{"id":0}],"data":{"id":0,"items":[{"id":1},{"id":2}]},"items":[{"id":0}]}`],
    ['in pages on lines', `${page(1)}\r\n{"data":null}\n{}\n{"data":{"items":null}}\n\n${page()}\n${page(2)}\n`],
    ['in an array of pages', `[${page(1)}, null, ${page(2)}]`],
    ['beyond arrays on the way', '{"data":[[{"items":[{"id":1}]}], 5, {"items":[{"id":2}]}]}'],
    ['objects at the path', '{"data":{"items":{"id":1}}}{"data":{"items":{"id":2}}}'],
    ['under every repeat of a key', '{"data":{"items":[{"id":1}],"Items":[{"id":0}],"it\\u0065ms":[{"id":2}]}}'],
  ])('%s', (_, text) => {
    const warnings = watchWarnings();
    expect(read(text).schema.simpleString()).toBe('struct<id:bigint>');
    expect(idsOf(read(text))).toEqual([1, 2]);
    expect(idsOf(read(text, { schema: 'id int', mode: 'FAILFAST' }))).toEqual([1, 2]);
    expect(idsOf(read(text, { samplingRatio: 0.1 }))).toEqual([1, 2]);
    expect(warnings).toEqual([]);
  });

  test('under a key with a dot or a backslash', () => {
    expect(idsOf(read('{"a.b":{"c\\\\n":[{"id":1}],"c\\n":[{"id":0}]}}', { recordPath: '`a.b`.c\\n' }))).toEqual([1]);
  });

  test('of any kind in a variant column', () => {
    const df = read('{"data":{"items":[1,"a",[2],{"b":true},null]}}{"data":{"items":7}}', { singleVariantColumn: 'v' });
    const texts = df.selectExpr('to_json(v) id');
    expect(idsOf(texts)).toEqual(['1', '"a"', '[2]', '{"b":true}', 'null', '7']);
  });

  test('found in JSON as loose as the options allow', () => {
    const text = `// "data": [\n{ skip: ['it\\'s ]', 007, "\\q\t"], /* } */ 'data': {items: [ // {\n{id: 1}, /**/ {'id': 02}]}}`;
    const names = ['Comments', 'UnquotedFieldNames', 'NumericLeadingZeros', 'BackslashEscapingAnyCharacter'];
    const options = Object.fromEntries([...names, 'UnquotedControlChars'].map((name) => [`allow${name}`, true]));
    expect(idsOf(read(text, { ...options, mode: 'FAILFAST' }))).toEqual([1, 2]);
    for (const name of Object.keys(options))
      expect(() => read(text, { ...options, [name]: false, mode: 'FAILFAST' })).toThrow(/MALFORMED_RECORD/);
  });

  test('read from compressed files and other encodings, some of which lack the path', () => {
    const files = {
      'a.json': '{}',
      'b.json.gz': gzipSync(page(1)),
      'c.json': Buffer.from(`\ufeff${page(2)}`, 'utf16le'),
    };
    expect(idsOf(one.read.json(folderOf(files), { recordPath: 'data.items' }))).toEqual([1, 2]);
  });
});

describe('a path that leads nowhere', () => {
  test.each([{}, { schema: 'id int' }, { singleVariantColumn: 'v' }])('is an error with %o', (options) => {
    expect(() => read('{"x":1}\n{"data":{"count":1,"item":[]}}', options)).toThrow(
      /RECORD_PATH_NOT_FOUND.*keys in 'data' are `count`, `item`, and none is `items`. Nearest names: `item`/,
    );
  });

  test('is told with what was found instead', () => {
    expect(() => read('[{"Data":1}]')).toThrow(/keys at the top are `Data`/);
    expect(() => read('{"data":null}')).toThrow(/no object with keys in 'data'/);
    expect(() => read('{"meta":[1,')).toThrow(/RECORD_PATH_NOT_FOUND.*is cut short/);
    expect(() => read(page(), { recordPath: 'data.items[*]' })).toThrow(/need no mark/);
    expect(() => read('{}', { recordPath: '' })).toThrow(/INVALID_OPTION_VALUE/);
    expect(() => read('{}', { recordPath: 'a..b' })).toThrow(/INVALID_ATTRIBUTE_NAME_SYNTAX/);
  });

  test.each([page(), '{"data":{"items":null}}', '{"data":[]}', '[]', ' '])('is not what %s has', (text) => {
    expect(read(text, { schema: 'id int' }).count()).toBe(0);
    expect(() => read(text)).toThrow(/UNABLE_TO_INFER_SCHEMA.*no records/);
  });
});

test.each([
  ['an element that is no object', '{"data":{"items":[{"id":1},5,{"id":2}]}}', [1, null, 2], /not a JSON object/],
  ['a string at the path', `${page(1)}{"data":{"items":"no"}}${page(2)}`, [1, null, 2], /not a JSON object/],
  ['a bad record', '{"data":{"items":[{"id":1},{"id":x},{"id":2}]}}', [1, null, 2], /not valid JSON/],
  ['an end inside a record', '{"data":{"items":[{"id":1},{"id', [1, null], /cut short/],
  ['an end between records', '{"data":{"items":[{"id":1},', [1], /cut short/],
  ['an end after the records', '{"data":{"items":[{"id":1}]},"next":"ab', [1], /cut short/],
  ['a line that is cut short', `${page(1).slice(0, -3)}\n${page(2)}`, [1, 2], /line 1 .*cut short.*multiLine/],
  ['a bad word before', '{"a":[tru,x],"data":{"items":[{"id":1}]}}', [1], /not valid JSON at byte 7 /],
  ['a missing comma after', '{"data":{"items":[{"id":1}] "a":1}}', [1], /not valid JSON at byte 29 /],
  ['a line of something else', `${page(1)}\n502 Bad Gateway\n${page(2)}`, [1, 2], /line 2 .*not a JSON object/],
  ['nesting without end', `${page(1)}{"a":${'['.repeat(5000)}`, [1], /nests over 1000 deep/],
])('%s follows the mode', (_, text, ids, problem) => {
  const warnings = watchWarnings();
  const readIn = (mode) => idsOf(read(text, { schema: 'id int', mode }));
  expect(readIn('PERMISSIVE')).toEqual(ids);
  expect(readIn('DROPMALFORMED')).toEqual(ids.filter(Boolean));
  expect(warnings).toEqual(Array(2).fill(expect.stringMatching(new RegExp(`^1 malformed.*${problem.source}`))));
  expect(() => readIn('FAILFAST')).toThrow(problem);
});

test('the corrupt column has the text of the element alone', () => {
  watchWarnings();
  const rows = read('{"data":{"items":[{"id":1},"x",{"id":}]}}').collect();
  expect(rows.map((row) => row._corrupt_record)).toEqual([null, '"x"', '{"id":}']);
});

describe('random documents', () => {
  const KEYS = ['a', 'b', 'ab', 'é"', '', 'id'];
  const STRINGS = ['', 'a', '}],{"a":[', '\\', '語😀\n', 'a string that is longer than the padding of a window'];

  function documentsFor({ below, chance, pick }) {
    let id = 0;
    const some = (most, make) => Array.from({ length: below(most + 1) }, make);
    const keys = [pick(KEYS), ...some(2, () => pick(KEYS))];
    const object = (depth) => Object.fromEntries(some(3, () => [pick(KEYS), junk(depth + 1)]));
    function junk(depth) {
      const kind = below(depth > 3 ? 2 : 4);
      if (kind < 2) return pick(kind ? STRINGS : [null, true, -1.5e-7, 0, 12345]);
      return kind === 2 ? object(depth) : some(3, () => junk(depth + 1));
    }
    const record = () => ({ ...object(2), id: id++ });
    function onPath(level) {
      if (chance(0.1)) return null;
      if (level === keys.length) return chance(0.2) ? record() : some(5, record);
      if (chance(0.2)) return some(3, () => onPath(level));
      const value = { ...object(1), [keys[level]]: undefined, ...object(1) };
      return { ...value, [keys[level]]: chance(0.1) ? undefined : onPath(level + 1) };
    }
    const indent = pick([0, 0, 1]);
    const texts = [
      { [keys[0]]: keys.slice(1).reduceRight((inner, key) => ({ [key]: inner }), []) },
      ...some(4, () => onPath(0)),
    ]
      .map((value) => JSON.stringify(value, null, indent))
      .map((text) => (chance(0.3) ? text.replaceAll('é', '\\u00e9').replaceAll('"b"', '"\\u0062"') : text));
    return { keys, texts, text: texts.join(pick(['\n', '\r\n', ' '])) };
  }

  function recordsAt(value, keys) {
    if (Array.isArray(value)) return value.flatMap((element) => recordsAt(element, keys));
    if (value === null || value === undefined) return [];
    return keys.length === 0 ? [value] : recordsAt(value[keys[0]], keys.slice(1));
  }

  /** Has each window take only a few more bytes. */
  function withTinyWindows(size, work) {
    const spy = vi.spyOn(ByteWindow.prototype, 'slide').mockImplementation(function (from) {
      const kept = this.bytes.subarray(from, this.end);
      this.bytes = new Uint8Array(START + kept.length + size + PADDING);
      this.bytes.set(kept, START);
      const count = this.stream.read(this.bytes.subarray(START + kept.length, -PADDING));
      Object.assign(this, { offset: this.offsetOf(from), isLast: count < size, end: START + kept.length + count });
    });
    try {
      return work();
    } finally {
      spy.mockRestore();
    }
  }

  const pathOf = (keys) => keys.map((key) => `\`${key}\``).join('.');

  test('give what JSON.parse finds', () => {
    for (let seed = 1; seed <= ROUNDS; seed++) {
      const random = seededRandom(seed);
      const { keys, texts, text } = documentsFor(random);
      const expected = texts.flatMap((each) => recordsAt(JSON.parse(each), keys)).map(({ id }) => [id]);
      const rows = () => rowsOf(open(Buffer.from(text), 'id int', { recordpath: pathOf(keys), mode: 'FAILFAST' }));
      expect(rows(), text).toEqual(expected);
      expect(withTinyWindows(1 + random.below(40), rows), text).toEqual(expected);
    }
  });

  const MARKS = [...'{}[],:"\'\\0-e tx/*\0\n', '//', '/*', '*/', '\xff'];
  const LOOSE = ['allowcomments', 'allowunquotedfieldnames', 'allowunquotedcontrolchars', 'multiline'];

  function damagedFor(random) {
    const { below, chance, pick } = random;
    const { keys, texts, text } = documentsFor(random);
    const bytes = [...Buffer.from(text)];
    const isCut = chance(0.2);
    if (isCut) bytes.length -= 1 + below(Buffer.byteLength(texts.at(-1)) - 1);
    for (let left = isCut ? 0 : 1 + below(3); left > 0; left--)
      bytes.splice(2 + below(bytes.length), below(3), ...Buffer.from(pick(MARKS), 'latin1'));
    const options = Object.fromEntries(LOOSE.filter(() => chance(0.3)).map((name) => [name, String(chance(0.7))]));
    return { content: Buffer.from(bytes), isCut, options: { ...options, recordpath: pathOf(keys) } };
  }

  test('that are damaged give the same outcome in any windows, and an early end is always told of', () => {
    const warnings = watchWarnings();
    for (let seed = 1; seed <= ROUNDS; seed++) {
      const random = seededRandom(seed);
      const { content, isCut, options } = damagedFor(random);
      const schema = random.pick([undefined, 'id int, _corrupt_record string']);
      function outcome() {
        try {
          return { rows: rowsOf(open(content, schema, options)), warnings: warnings.splice(0) };
        } catch (error) {
          if (!error.condition) throw error;
          return { error: error.message };
        }
      }
      const expected = outcome();
      expect(withTinyWindows(1 + random.below(40), outcome), `seed ${seed}`).toEqual(expected);
      if (isCut) expect(expected.error ?? expected.warnings[0], `seed ${seed}`).toBeDefined();
    }
  });

  test('that are damaged give the same rows and faults in parts, wherever they are cut', () => {
    const source = open(Buffer.from('{}'), 'id int, _corrupt_record string');
    const listener = { malformed: () => undefined, broken: () => undefined };
    for (let seed = 1; seed <= ROUNDS; seed++) {
      const random = seededRandom(seed);
      const { content, options: given } = damagedFor(random);
      const [file, options] = [
        { path: 'a', size: content.length, content },
        { ...given, multiline: 'true' },
      ];
      const json = jsonOptionsOf(options, settings, true);
      const reading = { options, json, consumer: SKIPPER, listener, step: () => 1, threads: 1 };
      const cuts = withTinyWindows(1 + random.below(40), () => [...feed(file, reading)]);
      const starts = [{ offset: 0 }, ...cuts.filter(({ offset }) => offset < content.length && random.chance(0.3))];
      const parts = starts.map((from, i) => ({ from, stop: starts[i + 1]?.offset ?? Infinity, stopsAtCut: true }));
      const [whole, inParts] = [[undefined], parts].map((some) => {
        const [log, scan] = [{ count: 0 }, { ...everything(source), fields: source.fields, options, settings }];
        const rows = some.flatMap((part) => rowsIn(source, JSON_FORMAT.read(file, scan, log, part)));
        return { rows, count: log.count, offset: log.first?.offset };
      });
      expect(inParts, `seed ${seed}`).toEqual(whole);
    }
  });
});

describe('a large document', () => {
  const COUNT = 15_000;
  const record = (id) => `{"id":${id},"items":[{"id":1},{"id":2}],"text":"${'},{\\"id\\":1'.repeat(40 + (id % 70))}"}`;
  const records = Array.from({ length: COUNT }, (_, id) => record(id));
  const wrapped = (some) => `{"id":0,"data":{"items":[${some}],"more":true}}`;
  const pages = Array.from({ length: COUNT / 10 }, (_, i) => wrapped(records.slice(10 * i, 10 * i + 10)));
  const fileOf = (text) => ({ path: path.join(folderOf({ 'a.json': text }), 'a.json'), size: Buffer.byteLength(text) });
  const options = { recordpath: 'data.items' };

  const GUESSABLE = [
    ['one array', wrapped(records)],
    ['an array of pages', `[${pages.join(',\n')}]`],
    ['objects at the path', records.map((each) => `{"data":{"items":\n${each}}}`).join('\n')],
  ];

  test.each([
    ...GUESSABLE,
    ['pages on lines', pages.with(700, pages[700].slice(0, -13)).join('\n')],
    [
      'long siblings',
      `{"a":[${records}],"b":"${'語\\n'.repeat(1e6)}","data":{"items":[${records}]},"c":[${records},x]}`,
    ],
    ['faults', wrapped(records.with(9000, '{"id":9000,"a":x}')).slice(0, -3)],
  ])('of %s gives the same on any number of threads', (_, text) => {
    const [file, warnings] = [fileOf(text), watchWarnings()];
    for (const schema of [undefined, 'id int']) {
      const [expected, actual] = [one, three].map((spark) => {
        const df = spark.read.json(file.path, { ...options, schema });
        return { schema: df.schema.simpleString(), ids: idsOf(df.select('id')), warnings: warnings.splice(0) };
      });
      expect(actual).toEqual(expected);
      expect(expected.ids.map((id) => id ?? 9000)).toEqual(records.map((_, id) => id));
    }
    expect(
      finished(JSON_FORMAT.parts(file, { options, settings: { ...settings, threads: 2 } })).length,
    ).toBeGreaterThan(1);
  });

  test.each(GUESSABLE)('of %s has its cuts guessed rightly', (_, text) => {
    const file = new TextFile(fileOf(text), options);
    for (const offset of [1e6, 3e6, 5e6, 7e6]) {
      const cut = guessPathCut(file, offset, jsonOptionsOf(options, settings, true));
      expect(text.slice(cut.offset, cut.offset + 30)).toMatch(/^\{"id":\d+,"items":\[\{"id":1\}/);
    }
  });

  test('is read by the kernel, through windows that keep little', () => {
    const [general, slide] = [vi.spyOn(RecordParser.prototype, 'read'), ByteWindow.prototype.slide];
    let mostKept = 0;
    vi.spyOn(ByteWindow.prototype, 'slide').mockImplementation(function (from) {
      mostKept = Math.max(mostKept, this.end - from);
      slide.call(this, from);
    });
    onTestFinished(() => vi.restoreAllMocks());
    const long = 'x'.repeat(3e6);
    const text = `{"${long}":"${long}",/*${long}*/"a":[[${records}]],"data":{"items":[${records}]}}`;
    expect(rowsOf(open(Buffer.from(text), 'id int', { ...options, allowcomments: 'true' }))).toHaveLength(COUNT);
    expect(general.mock.calls.length).toBeLessThan(COUNT / 100);
    expect(mostKept).toBeLessThan(1e5);
  });

  test('is read no further than a limit needs', () => {
    const file = fileOf(wrapped(records));
    const df = three.read.json(file.path, { ...options, schema: 'id int' });
    const reads = vi.spyOn(fs, 'readSync');
    onTestFinished(() => reads.mockRestore());
    expect(idsOf(df.limit(2))).toEqual([0, 1]);
    const bytes = reads.mock.results.reduce((sum, { value }) => sum + value, 0);
    expect(bytes).toBeGreaterThan(0);
    expect(bytes).toBeLessThan(file.size / 2);
  });
});
