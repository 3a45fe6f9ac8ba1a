// Inference, top-level arrays and decompression on several threads, against one.
import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { JSON_FORMAT } from '../../src/formats/json/format.js';
import { finished } from '../../src/plan/working.js';
import { runScript, sessionOn } from '../engine/support.js';
import { folderOf, settings, watchWarnings } from './support.js';

const [one, three] = [1, 3].map(sessionOn);
const COUNT = 14_000;
const filler = (i) => `"text":"${'},{\\"id\\":1'.repeat(40 + (i % 70))}"`;
const RARE = {
  3000: ',"n":1',
  7000: ',"n":2.5,"o":{"a":[1]}',
  9000: ',"s":{"a":1}',
  13_999: ',"s":"x","o":{"b":true}',
};
const records = Array.from(
  { length: COUNT },
  (_, i) => `{"id":${i},"items":[{"id":1},{"id":2}],${filler(i)}${RARE[i] ?? ''}}`,
);
const spoilt = (...changes) => changes.reduce((all, [at, text]) => all.with(at, text), records);

function outcome(spark, location, warnings, configure) {
  try {
    const df = configure(spark.read).json(location);
    const ids = df
      .select('id')
      .collect()
      .map((row) => row.id);
    return { schema: df.schema.simpleString(), ids, warnings: warnings.splice(0) };
  } catch (error) {
    if (!error.condition) throw error;
    return { error: error.message, warnings: warnings.splice(0) };
  }
}

function expectAsOnOneThread(files, configure = (reader) => reader) {
  const [folder, warnings] = [folderOf(files), watchWarnings()];
  const expected = outcome(one, folder, warnings, configure);
  expect(outcome(three, folder, warnings, configure)).toEqual(expected);
  return expected;
}

/** Its elements look like records, and go on for megabytes. */
const longList = `{"id":-1,"items":[${Array(600_000).fill('{"id":3}')}]}`;
const BAD = [
  [5000, '{"id":5000,"text":"never closed'],
  [9001, '{"id":]}'],
  [12_000, "{'id':7}"],
];

test.each([
  ['lines', records.join('\n'), COUNT],
  ['lines, some malformed', spoilt(...BAD).join('\n'), COUNT],
  ['an array', `[${records}]`, COUNT],
  ['an array with a long list in a record', ` [\n${spoilt([2000, longList]).join(',\n')}\n]\n`, COUNT],
  ['an array, some malformed', `[${spoilt(...BAD.slice(1)).join(',\n')}]`, COUNT + 1],
  ['an array that is never closed', `[${records},`, COUNT],
  ['two arrays', `[${records.slice(0, 6000)}]\n[${records.slice(6000)}]`, COUNT],
  ['documents', records.map((record) => record.replace('{', '{\n')).join('\n'), COUNT],
])('%s', (_, text, count) => {
  const { schema, ids } = expectAsOnOneThread({ 'a.json': text });
  expect(schema).toContain('n:double,o:struct<a:array<bigint>,b:boolean>,s:string');
  expect(ids).toHaveLength(count);
  expectAsOnOneThread({ 'a.json': text }, (reader) => reader.schema('id bigint'));
  expectAsOnOneThread({ 'a.json': text }, (reader) => reader.option('mode', 'FAILFAST'));
});

test('an array is cut into parts, and cut again once it has changed', () => {
  const location = path.join(folderOf({ 'a.json': `[${records}]` }), 'a.json');
  const file = { path: location, size: fs.statSync(location).size };
  expect(
    finished(JSON_FORMAT.parts(file, { options: {}, settings: { ...settings, threads: 2 } })).length,
  ).toBeGreaterThan(1);
  const df = three.read.json(location);
  fs.writeFileSync(location, `[${records.slice(1)}]`);
  expect([...df.selectExpr('count(id)', 'min(id)').first()]).toEqual([COUNT - 1, 1]);
});

test('many files, of every layout', () => {
  const files = Array.from({ length: 280 }, (_, i) => {
    const some = records.slice(50 * i, 50 * i + 50);
    return [`${1000 + i}.json`, [some.join('\n'), gzipSync(some.join('\n')), `[\n${some.join(',\n')}]`][i % 3]];
  });
  expect(expectAsOnOneThread(Object.fromEntries(files)).ids).toEqual(records.map((_, i) => i));
});

test('a field that is a string early on hides its many keys later', () => {
  const keys = Array.from({ length: 110_000 }, (_, i) => `"k${i}":1`);
  const text = spoilt([0, '{"id":0,"m":"x"}'], [13_000, `{"id":1,"m":{${keys}}}`]).join('\n');
  expect(expectAsOnOneThread({ 'a.json': text }).schema).toContain('m:string');
});

test('a gzipped file gives the same rows when a thread unpacks it, whole or damaged', () => {
  // Stored blocks are large enough for threads.
  const packed = gzipSync(records.join('\n'), { level: 0 });
  expect(expectAsOnOneThread({ 'a.json.gz': packed }).ids).toHaveLength(COUNT);
  const cut = { 'a.json.gz': packed.subarray(0, packed.length * 0.9) };
  expect(expectAsOnOneThread(cut).error).toContain('cut short or damaged');
  expect(expectAsOnOneThread(cut, (reader) => reader.option('ignoreCorruptFiles', true)).ids.length).toBeGreaterThan(
    0.89 * COUNT,
  );
});

test('inference outlives a thread that cannot start', () => {
  const folder = folderOf({ 'a.json': `[${records}]` });
  const script = `print(spark.read.json(${JSON.stringify(folder)}).columns)`;
  expect(runScript(script, { 'query-thread.cjs': 'throw new Error()' })).toEqual([
    'id',
    'items',
    'n',
    'o',
    's',
    'text',
  ]);
});
