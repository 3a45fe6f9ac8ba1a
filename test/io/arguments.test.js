import fs from 'node:fs';
import { IntegerType, SparkSession, StructField, StructType } from 'flintframe';
import { expect, test } from 'vitest';
import { folderWith, rowsOf } from './support.js';

const spark = SparkSession.builder.create();

test("readers take PySpark's first arguments by position", () => {
  const root = folderWith({ 'a.json': '{"a":1}', 'a.csv': 'a|b\n1|2', 'a.txt': 'x;y' });
  const schema = StructType([StructField('a', IntegerType())]);
  for (const df of [spark.read.load(`${root}/a.json`, 'json', 'a int'), spark.read.json(`${root}/a.json`, schema)])
    expect([df.dtypes, rowsOf(df)]).toEqual([[['a', 'int']], [[1]]]);
  expect(rowsOf(spark.read.csv(`${root}/a.csv`, null, '|', { header: true }))).toEqual([['1', '2']]);
  expect(rowsOf(spark.read.text(`${root}/a.txt`, false, ';'))).toEqual([['x'], ['y']]);
  expect(() => spark.read.json(`${root}/a.json`, 'a int', true)).toThrow('NOT_EXPECTED_TYPE');
});

test('and so do writers', () => {
  const out = `${folderWith()}/out`;
  const df = spark.sql('SELECT 1 a, 2 k');
  df.write.save(out, 'json', null, 'k');
  df.write.parquet(out, 'overwrite', ['a']);
  expect(fs.readdirSync(out).sort()).toEqual(['_SUCCESS', 'a=1']);
  df.write.csv(out, 'overwrite', 'gzip', ';', { header: true });
  expect(rowsOf(spark.read.text(`${out}/*.gz`))).toEqual([['1;2'], ['a;k']]);
});
