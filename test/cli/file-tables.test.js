// SQL that names files.
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import { SparkSession } from 'flintframe';
import { test as base, expect } from 'vitest';
import { folder, ORDERS, success } from './command.js';

const test = base.extend({ folder });
const csv = (run, sql, ...flags) => run(['sql', '-f', 'csv', ...flags, sql]);
const union = (...queries) => queries.join(' UNION ALL ');

test('a path may be a file of any format, a glob or a folder', async ({ folder: { at, run } }) => {
  fs.mkdirSync(at('days/day=1'), { recursive: true });
  fs.writeFileSync(at('days/day=1/a.csv.gz'), gzipSync('id\n10\n'));
  fs.writeFileSync(at('days/day=1/b.csv.gz'), gzipSync('id\n20\n'));
  fs.writeFileSync(at("it's `a`.tsv"), 'id\tx\n7\t8\n');
  fs.writeFileSync(at('bare'), '{"id": 5}');
  expect(await run(['sql', "FROM 'orders.jsonl'", '-o', 'orders.parquet'])).toEqual(success());
  const paths = [
    "'orders.parquet'",
    '"orders.jsonl"',
    "'days/*/a*.gz'",
    "'days'",
    "'days/'",
    "'it''s `a`.tsv'",
    "'./bare'",
  ];
  expect(await csv(run, union(...paths.map((path) => `SELECT sum(id) AS n FROM ${path}`)))).toEqual(
    success('n', 6, 6, 10, 30, 30, 7, 5),
  );
});

test('it may stand wherever a table is read, and other text is left alone', async ({ folder: { at, run } }) => {
  fs.writeFileSync(at('who.csv'), 'id,who\n1,a\n2,b\n');
  const sql = union(
    "SELECT max(w.who) AS x FROM 'orders.jsonl' JOIN 'who.csv' AS w ON orders.id = w.id",
    "SELECT string(count(*)) FROM'who.csv'a,'who.csv'b(i, j)",
    "SELECT who.who FROM 'who.csv' TABLESAMPLE (1 ROWS)",
    "SELECT string(count(*)) FROM 'orders.jsonl' LATERAL VIEW explode(tags) t WHERE id IN (SELECT id FROM 'who.csv')",
    "(WITH t AS (TABLE 'who.csv') SELECT min(who) FROM t)",
    "(FROM 'who.csv' |> WHERE id = 2 |> SELECT who)",
    `SELECT trim('x' FROM 'xwho.csv') || " FROM 'none'" -- FROM 'none'`,
  );
  expect(await csv(run, sql)).toEqual(success('x', 'b', 4, 'a', 2, 'a', 'b', "who.csv FROM 'none'"));
});

test('DESCRIBE shows what was inferred, and --read-option changes that', async ({ folder: { at, run } }) => {
  fs.writeFileSync(at('a.csv'), 'code\n007\n');
  expect((await csv(run, "DESCRIBE 'a.csv'")).out).toContain('code,int');
  expect((await csv(run, "DESC EXTENDED 'a.csv'", '--read-option', 'inferSchema=false')).out).toContain('code,string');
  expect(await csv(run, "SHOW COLUMNS IN 'a.csv'")).toEqual(success('col_name', 'code'));
});

test("a view may read a file, and a file leaves the user's views alone", async ({ folder: { at, run } }) => {
  fs.writeFileSync(at('t'), '{"id": 40}');
  const sql = `CREATE TEMP VIEW v AS SELECT id FROM 't'; SELECT (SELECT sum(id) FROM t) + v.id + f.id AS n FROM v, 't' f`;
  expect(await csv(run, sql, '--view', 't=orders.jsonl')).toEqual(success('n', 86));
});

test.skipIf(process.platform !== 'linux')(
  'paths that differ in case are two files',
  async ({ folder: { at, run } }) => {
    fs.writeFileSync(at('ORDERS.jsonl'), '{"id": 9}');
    const sql = union("SELECT max(id) AS n FROM 'orders.jsonl'", "SELECT id FROM 'ORDERS.jsonl'");
    expect(await csv(run, sql)).toEqual(success('n', 3, 9));
  },
);

test('- is stdin, unless that holds the SQL', async ({ folder: { run } }) => {
  const sql = "SELECT count(stdin.id) AS n FROM '-', '-' b";
  expect(await run(['sql', '-f', 'csv', sql], ORDERS)).toEqual(success('n', 9));
  expect(await run(['sql'], sql)).toMatchObject({ code: 2, err: expect.stringContaining('stdin') });
});

test('the output never replaces a file that is read', async ({ folder: { read, run } }) => {
  const sql = "CREATE TABLE t AS FROM 'orders.jsonl'; SELECT id FROM t";
  expect(await run(['sql', sql, '-o', 'orders.jsonl', '--overwrite'])).toMatchObject({ code: 1 });
  expect(read('orders.jsonl')).toBe(ORDERS);
});

test.for([
  ["FROM 'none.csv'", 1, 'PATH_NOT_FOUND'],
  ["FROM ''", 2, 'name of a file'],
  ["FROM 'orders.jsonl' LIMIT 1 )", 1, "column 29)\n  FROM 'orders.jsonl' LIMIT 1 )"],
  ["INSERT INTO 'orders.jsonl' SELECT 1", 1, 'PARSE_SYNTAX_ERROR'],
])('%s is refused', async ([sql, code, words], { folder: { run } }) => {
  expect(await run(['sql', sql])).toEqual({ code, out: '', err: expect.stringContaining(words) });
});

base('the library refuses a path, as Spark does', () => {
  const spark = SparkSession.builder.create();
  for (const sql of ["SELECT * FROM 'orders.jsonl'", "DESCRIBE 'orders.jsonl'", "TABLE 'orders.jsonl'"])
    expect(() => spark.sql(sql)).toThrow('[PARSE_SYNTAX_ERROR]');
});
