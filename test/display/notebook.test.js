import { functions, SparkSession } from 'flintframe';
import { expect, test } from 'vitest';

const spark = SparkSession.builder.config('spark.sql.session.timeZone', 'Asia/Tokyo').create();
const bundleOf = (df) => df[Symbol.for('Jupyter.display')]();
const htmlOf = (df) => bundleOf(df)['text/html'];
const cellsOf = (df) => Array.from(htmlOf(df).matchAll(/<td[^>]*>(.*?)<\/td>/gs), ([, cell]) => cell);

test('a DataFrame is a table with names and types, and show() as plain text', () => {
  const df = spark.sql("SELECT 1.50 AS price, timestamp'2024-01-01 00:00:00Z' AS at");
  expect(htmlOf(df)).toContain('>price<br><small>decimal(3,2)</small></th>');
  expect(cellsOf(df)).toEqual(['1.50', '2024-01-01 09:00:00']);
  expect(bundleOf(df)['text/plain']).toBe(df.showString().trimEnd());
});

test('only the first rows are computed', () => {
  const seen = [];
  const noted = functions.udf((id) => (seen.push(id), id), 'bigint');
  const html = htmlOf(spark.range(1e12).select(noted('id')));
  expect([html.match(/<td/g).length, seen.length]).toEqual([20, 21]);
  expect(html).toContain('only showing top 20 rows');
});

test('a setting gives the number of rows, across batches', () => {
  const own = SparkSession.builder.config({ 'spark.sql.repl.eagerEval.maxNumRows': 3, 'flintframe.batchSize': 2 });
  expect(cellsOf(own.create().range(9))).toEqual(['0', '1', '2']);
});

test('no rows and no columns are tables too', () => {
  expect(htmlOf(spark.range(0))).toContain('<small>0 rows</small>');
  expect(htmlOf(spark.range(2).drop('id'))).toContain('<small>2 rows</small>');
});

test('a null differs from the text NULL at every depth', () => {
  expect(cellsOf(spark.sql("SELECT NULL, 'NULL', array(NULL, 'NULL')"))).toEqual([
    '<i>NULL</i>',
    'NULL',
    '<details><summary>[<i>NULL</i>, NULL]</summary><dl><dt>0</dt><dd><i>NULL</i></dd><dt>1</dt><dd>NULL</dd></dl></details>',
  ]);
});

test('structs and maps fold, under their names and keys', () => {
  expect(cellsOf(spark.sql("SELECT named_struct('m', map('k', array()))"))).toEqual([
    '<details><summary>{{k -&#62; []}}</summary><dl><dt>m</dt><dd>' +
      '<details><summary>{k -&#62; []}</summary><dl><dt>k</dt><dd>[]</dd></dl></details></dd></dl></details>',
  ]);
});

test('every name and value is escaped', () => {
  const odd = `"'><x-odd>&amp;`;
  const row = { [odd]: odd, long: odd.repeat(9), struct: { [odd]: [odd] }, map: new Map([[odd, odd]]) };
  const html = htmlOf(spark.createDataFrame([row]).withColumn('variant', functions.to_variant_object('map')));
  expect(html).toContain('&#34;&#39;&#62;&#60;x-odd&#62;&#38;amp;');
  expect(html).not.toMatch(/<x-|odd>|&amp|'/);
});

test('long arrays and strings say how much is left out, and no character is cut in half', () => {
  const [array, text] = cellsOf(spark.sql("SELECT sequence(1, 100000), 'a' || repeat('😀', 5000)"));
  expect(array).toMatch(/<dt>49<\/dt><dd>50<\/dd><\/dl><i>… 99950 more<\/i>/);
  expect(text).toContain('😀<i>… 8002 more characters</i>');
  expect(text.isWellFormed()).toBe(true);
});

test('a wide table of large values stays small', () => {
  const large = "array_repeat(array_repeat(repeat('<', 60), 10), 10)";
  const bundle = bundleOf(spark.range(30).selectExpr(Array.from({ length: 60 }, (_, i) => `${large} AS c${i}`)));
  for (const text of Object.values(bundle)) {
    expect(text).toContain('only showing 50 of 60 columns');
    expect(text).not.toContain('c50');
    expect(text.length).toBeLessThan(2e6);
  }
});
