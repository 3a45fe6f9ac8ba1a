import { once } from 'node:events';
import { test as base, expect } from 'vitest';
import { completeColumn, completePath } from '../../src/cli/completion.ts';
import { SparkSession } from '../../src/index.ts';
import { folder, success } from './command.js';

const test = base.extend({ folder });

test('a pipe gets results and no prompts, and keeps no history', async ({ folder: { names, run } }) => {
  const script = `const df = spark.table('orders')
    df.select(explode('tags')).count()
    [F.col === col, sf.window.name, typeof window, typeof StructType, typeof assertSchemaEqual].join()
    const count = (sql('SELECT 1 AS a')
      .first())
    count
    [df.collect() instanceof Array, isNaN('x'), typeof Map.prototype.get].join()
    (await df.collectAsync()).length
    'last'`;
  expect(await run(['--view', 'orders.jsonl'], script)).toEqual(
    success('3', "'true,window,undefined,function,function'", 'Row(a=1)', "'true,true,function'", '3', "'last'"),
  );
  expect(names()).toEqual(['orders.jsonl']);
});

test('an error goes to stderr without its stack, the shell goes on, and the exit code tells', async ({
  folder: { run },
}) => {
  const script = "spark.range(1).select('x')\nawait sql('SELECT 1 / 0').collectAsync()\n1 + 1\n";
  expect(await run([], script)).toEqual({
    code: 1,
    out: '2\n',
    err: expect.stringMatching(
      /^Uncaught \[UNRESOLVED_COLUMN.*\nUncaught:\n\[DIVIDE_BY_ZERO.*\nIn the expression \(1 \/ 0\)\n$/,
    ),
  });
});

test('input that stops short is an error', async ({ folder: { run } }) => {
  expect(await run([], 'spark.range(\n')).toEqual({ code: 1, out: '', err: expect.stringContaining('middle') });
});

test('it answers each line as it comes, and .exit leaves while stdin is open', async ({ folder: { start } }) => {
  const child = start([]);
  child.stdin.write('6 * 7\n');
  expect(String(await once(child.stdout, 'data'))).toBe('42\n');
  child.stdin.write('.exit\n');
  expect(await once(child, 'close')).toEqual([0, null]);
});

base.each([
  ["df.select('", [['id', 'items', '`a b`'], '']],
  ['df.select("id", col("it', [['items'], 'it']],
  ["df.where('id > 1 AND items.s", [['items.sku'], 'items.s']],
  ["df.select('id').sh", undefined],
  ["other.df.select('i", undefined],
  ["import('node:", undefined],
])('completing %s', (line, expected) => {
  const df = SparkSession.builder.create().createDataFrame([], 'id int, items array<struct<sku string>>, `a b` int');
  expect(completeColumn(line, (name) => ({ df })[name])).toEqual(expected);
});

test('a path after FROM is completed', ({ folder: { at } }) => {
  expect(completePath(`select * from '${at('or')}`)).toEqual([['orders.jsonl'], 'or']);
  expect(completePath(`select * from '${at('none')}/`)).toEqual([[], '']);
  expect(completePath("df.select('or")).toBeUndefined();
});

const shown = (name, value) => ['+---+', `|${name.padEnd(3)}|`, '+---+', `|${value.padEnd(3)}|`, '+---+', ''];

test('bare SQL shows its result, between lines of JavaScript', async ({ folder: { run } }) => {
  const script = `select count(*) as n from 'orders.jsonl'
    'between'
    -- It's a comment.
    SELECT id
    FROM 'orders.jsonl'

    WHERE id = 2;
    CREATE TEMP VIEW t AS SELECT 1 AS a; TABLE t
    spark.table('t').count()
    from 'orders.jsonl' select id
    where id = 3
    sql\`SELECT * FROM 'orders.jsonl' WHERE id > \${1}\`.count()
    select
      4 as b`;
  expect(await run([], script)).toEqual(
    success(
      ...shown('n', '3'),
      "'between'",
      ...shown('id', '2'),
      ...shown('a', '1'),
      '1',
      ...shown('id', '3'),
      '2',
      ...shown('b', '4'),
    ),
  );
});

test('JavaScript that begins with a word of SQL is still JavaScript', async ({ folder: { run } }) => {
  const script = `table = 6
    table
    const select = 2, from = 3
    select * from
    with ({ a: 1 }) a
    delete globalThis.table
    const help = 'mine'
    help`;
  expect(await run([], script)).toEqual(success('6', '6', '6', '1', 'true', "'mine'"));
});

test('faulty SQL is an error, and the shell goes on', async ({ folder: { run } }) => {
  const { code, out, err } = await run(
    [],
    "SELECT * FROM 'none.csv'\nSELECT 1 FROM FROM 2\nFROM '-'\n1 + 1\nSELECT 1 +",
  );
  expect([code, out]).toEqual([1, '2\n']);
  expect(err).toMatch(/PATH_NOT_FOUND[^]*PARSE_SYNTAX_ERROR[^]*stdin[^]*the text ends/);
});

test('help is given with or without parentheses', async ({ folder: { run } }) => {
  const help = await run([], 'help');
  expect(help).toEqual({ code: 0, out: expect.stringContaining("FROM 'orders.jsonl'"), err: '' });
  expect(await run([], 'help()')).toEqual(help);
});
