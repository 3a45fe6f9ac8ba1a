import { SparkSession } from 'flintframe';
import { describe, expect, test } from 'vitest';
import { folderOf, watchWarnings } from '../json/support.js';

const headerWarnings = (warnings) => warnings.filter((warning) => warning.startsWith('The header'));
const rowsOf = (df) => df.collect().map((row) => [...row]);

describe.each([1, 2])('on %i threads', (threads) => {
  const spark = SparkSession.builder.master(`local[${threads}]`).create();
  const read = (files, options) => spark.read.csv(folderOf(files), { header: true, ...options });

  test.each(['id,qty', 'id', 'id,price,qty', 'price,id'])('the header %s is told of at each read', (header) => {
    const warnings = watchWarnings();
    const df = read({ 'a.csv': 'id,price\n1,10\n', 'b.csv': `${header}\n2,3\n` });
    expect(rowsOf(df).flat()).toEqual(['1', '10', '2', '3']);
    df.select('id').collect();
    df.count();
    const told = `b.csv has the columns [${header.replaceAll(',', ', ')}] where the schema has [id, price]`;
    expect(warnings).toEqual(Array(3).fill(expect.stringContaining(told)));
  });

  test('many large files get one warning', () => {
    const warnings = watchWarnings();
    const body = `1,${'x'.repeat(1000)}\n`.repeat(1000);
    const files = Array.from({ length: 20 }, (_, i) => [`${10 + i}.csv`, `id,c${i}\n${body}`]);
    expect(rowsOf(read(Object.fromEntries(files)).selectExpr('count(c0)'))).toEqual([[20_000]]);
    expect(warnings).toEqual([expect.stringMatching(/11\.csv .*\[id, c1\].*15\.csv.* 14 more files/)]);
  });
});

const spark = SparkSession.builder.create();

test("a header is held against a given schema, and case counts only if it does in the session's names", () => {
  const warnings = watchWarnings();
  const read = (session, schema) => session.read.csv({ text: 'ID,v\n1,2\n' }, { header: true, schema }).count();
  read(spark, 'id int, v int');
  expect(warnings).toEqual([]);
  read(spark, 'id int, w int');
  read(SparkSession.builder.config('spark.sql.caseSensitive', 'true').create(), 'id int, v int');
  expect(warnings).toEqual([expect.stringContaining('[id, w]'), expect.stringContaining('[ID, v]')]);
});

test('a wide header is shown from where it differs', () => {
  const warnings = watchWarnings();
  const names = Array.from({ length: 30_000 }, (_, i) => `c${i}`);
  const folder = folderOf({ 'a.csv': names.join(), 'b.csv': names.with(25_000, 'odd').join() });
  expect(spark.read.csv(folder, { header: true }).count()).toBe(0);
  expect(headerWarnings(warnings)).toEqual([expect.stringMatching(/^.{0,200}\[…, c24999, odd, .{0,700}$/)]);
});

test('the advice works', () => {
  const warnings = watchWarnings();
  const folder = folderOf({ 'a.csv': 'x,y\n1,2\n', 'b.csv': 'y,x\n3,4\n' });
  const [a, b] = ['a', 'b'].map((name) => spark.read.csv(`${folder}/${name}.csv`, { header: true }));
  expect(rowsOf(a.unionByName(b)).flat()).toEqual(['1', '2', '4', '3']);
  expect(() => spark.read.csv(folder, { header: true, enforceSchema: false }).count()).toThrow(/b\.csv: its header/);
  expect(warnings).toEqual([]);
});
