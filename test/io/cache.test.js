import fs from 'node:fs';
import { functions, SparkSession } from 'flintframe';
import { expect, test } from 'vitest';
import { folderWith, rowsOf } from './support.js';

test('a cache is filled again only after a change to what it reads', () => {
  const spark = SparkSession.builder.create();
  const root = folderWith();
  let calls = 0;
  const counted = functions.udf((value) => (calls++, value), 'bigint');
  for (const name of ['mine', 'other']) {
    spark.range(1).write.saveAsTable(name);
    spark.range(1).write.json(`${root}/${name}`);
  }
  const inner = spark
    .sql('WITH RECURSIVE r(id) AS (TABLE mine UNION ALL SELECT id FROM r WHERE false) TABLE r')
    .cache();
  const cached = inner
    .union(spark.read.json(`${root}/mine`))
    .select(counted('id').alias('id'))
    .cache();
  const after = (change) => ((calls = 0), change(), [rowsOf(cached).length, calls]);

  expect(after(() => {})).toEqual([2, 2]);
  expect(after(() => spark.sql('INSERT INTO other VALUES (1)'))).toEqual([2, 0]);
  expect(after(() => spark.sql('TRUNCATE TABLE other'))).toEqual([2, 0]);
  expect(after(() => spark.range(1).write.saveAsTable('other', { mode: 'overwrite' }))).toEqual([2, 0]);
  expect(after(() => spark.range(1).write.json(`${root}/other`, { mode: 'append' }))).toEqual([2, 0]);
  expect(after(() => spark.range(1).write.json(`${root}/mine`, { mode: 'ignore' }))).toEqual([2, 0]);
  expect(after(() => spark.sql('INSERT INTO mine VALUES (1)'))).toEqual([3, 3]);
  expect(after(() => spark.range(3).write.saveAsTable('mine', { mode: 'overwrite' }))).toEqual([4, 4]);
  expect(after(() => spark.range(2).write.json(`${root}/mine`, { mode: 'append' }))).toEqual([6, 6]);
  expect(after(() => spark.range(1).write.json(`${root}/mine`, { mode: 'overwrite' }))).toEqual([4, 4]);
});

test('REFRESH TABLE lists the files beneath a view again', () => {
  const spark = SparkSession.builder.create();
  const root = folderWith({ 'k=1/a.json': '{"v":1}' });
  spark.read.json(root).createTempView('files');
  spark.catalog.cacheTable('files');
  expect(rowsOf(spark.table('files'))).toEqual([[1, 1]]);
  fs.cpSync(`${root}/k=1`, `${root}/k=2`, { recursive: true });
  expect(rowsOf(spark.table('files'))).toEqual([[1, 1]]);
  spark.catalog.refreshTable('files');
  expect(rowsOf(spark.table('files'))).toEqual([
    [1, 1],
    [1, 2],
  ]);
});
