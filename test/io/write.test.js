import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { SparkSession } from '../../src/index.js';

const spark = SparkSession.builder.getOrCreate();
const root = mkdtempSync(join(tmpdir(), 'write-'));
afterAll(() => rmSync(root, { recursive: true }));
const fresh = () => join(mkdtempSync(join(root, 'case-')), 'out');
const rows = (from, to) => spark.range(from, to).selectExpr('int(id) id', 'int(id % 3) k');
const ids = (path) =>
  spark.read
    .json(path)
    .orderBy('id')
    .collect()
    .map(({ id }) => Number(id));

test.each(['json', 'csv', 'parquet', 'arrow'])('%s reads back from partitions', (format) => {
  const path = fresh();
  rows(0, 20).write.save(path, { format, partitionBy: 'k', maxRecordsPerFile: 4, header: true });
  expect(readdirSync(join(path, 'k=0'))).toHaveLength(2);
  const back = spark.read.load(path, { format, header: true, schema: 'id int, k int' });
  expect(back.orderBy('id').collect()).toEqual(rows(0, 20).collect());
});

test('gzip of many members reads back', () => {
  const path = fresh();
  rows(0, 60000)
    .selectExpr('string(id)')
    .union(spark.range(60000).selectExpr('string(id)'))
    .write.text(path, { compression: 'gzip' });
  expect(spark.read.text(path).count()).toBe(120000);
});

test('modes, failures and overwriting the source', () => {
  const path = fresh();
  rows(0, 2).write.json(path);
  expect(() => rows(0, 1).write.json(path)).toThrow('PATH_ALREADY_EXISTS');
  rows(5, 6).write.mode('ignore').json(path);
  rows(2, 3).write.mode('append').json(path);
  expect(() => rows(0, 2).selectExpr('1 / id x').write.mode('overwrite').json(path)).toThrow('DIVIDE_BY_ZERO');
  spark.read.json(path).where('id > 0').write.mode('overwrite').json(path);
  expect(ids(path)).toEqual([1, 2]);
  expect(readdirSync(join(path, '..'))).toEqual(['out']);
});

test('partition names and values stay in their folder', () => {
  const path = fresh();
  spark.sql("SELECT * FROM VALUES (1, '../x'), (2, NULL) t(id, `../k`)").write.partitionBy('../k').json(path);
  expect(readdirSync(path).sort()).toEqual(['%2E.%2Fk=..%2Fx', '%2E.%2Fk=__HIVE_DEFAULT_PARTITION__', '_SUCCESS']);
  expect(ids(path)).toEqual([1, 2]);
});

test('tables', () => {
  rows(0, 2).write.saveAsTable('saved');
  rows(2, 3).select('k', 'id').write.mode('append').saveAsTable('saved');
  rows(3, 4).write.insertInto('saved');
  expect(spark.table('saved').collect()).toEqual(rows(0, 4).collect());
});

const library = new URL('../../dist/index.js', import.meta.url).href;
const inChild = (code, cwd) =>
  spawnSync(
    process.execPath,
    [
      '--input-type=module',
      '-e',
      `import fs from 'node:fs'; import { SparkSession } from ${JSON.stringify(library)};
    const df = SparkSession.builder.getOrCreate().range(3, 5).selectExpr('id', 'id % 3 k'); ${code}`,
    ],
    { cwd, encoding: 'utf8' },
  );

test('the working directory is not overwritten', () => {
  const path = fresh();
  rows(0, 1).write.json(path);
  expect(inChild("df.write.mode('overwrite').json('.')", path).stderr).toContain('[UNSUPPORTED_OVERWRITE.PATH]');
  expect(ids(path)).toEqual([0]);
});

test.each([
  [{ mode: 'overwrite' }, [3, 4]],
  [{ mode: 'append' }, [0, 1, 2, 3, 4]],
  [{ mode: 'overwrite', partitionOverwriteMode: 'dynamic' }, [2, 3, 4]],
])('a kill after any rename of %o leaves the old rows', { timeout: 120_000 }, (options, expected) => {
  const path = fresh();
  rows(0, 3).write.partitionBy('k').json(path);
  let kills = 0;
  for (;;) {
    const { signal } = inChild(`const rename = fs.renameSync; let left = ${kills};
      fs.renameSync = (a, b) => { rename(a, b); if (left-- === 0) process.kill(process.pid, 'SIGKILL'); };
      df.write.partitionBy('k').json(${JSON.stringify(path)}, ${JSON.stringify(options)});`);
    if (!signal) break;
    kills++;
    expect(ids(path)).toEqual([0, 1, 2]);
  }
  expect(kills).toBeGreaterThan(3);
  expect(ids(path)).toEqual(expected);
});
