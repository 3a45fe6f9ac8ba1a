import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { SparkSession } from 'flintframe';
import { parse, View } from 'vega';
import { compile } from 'vega-lite';
import { describe, expect, test } from 'vitest';
import { newFolder } from '../connect/client.js';

const spark = SparkSession.builder.config('spark.sql.session.timeZone', 'Asia/Tokyo').create();
const df = spark.sql("SELECT * FROM VALUES ('b', 1, 2.5), ('a', 3, 0.5), (NULL, 2, 1.0) AS t(name, n, price)");
const valuesOf = (chart, field) => chart.toJSON().data.values.map((row) => row[field]);
const doubles = (...values) =>
  spark.createDataFrame(
    values.map((value) => [value]),
    'v double',
  );

/** Draws a chart with the real libraries, which must have no complaint. */
async function drawn(chart) {
  const complaints = [];
  const note = (...words) => complaints.push(words.join(' '));
  const logger = { level: () => logger, warn: note, error: note, info() {}, debug() {} };
  const { spec } = compile(JSON.parse(JSON.stringify(chart)), { logger });
  const svg = await new View(parse(spec), { logger, renderer: 'none' }).toSVG();
  expect(complaints).toEqual([]);
  return { svg, marks: svg.match(/aria-roledescription="(bar|point)"/g)?.length ?? 0 };
}

describe('bar, line and scatter', () => {
  test.each(['bar', 'line', 'scatter'])('%s draws a mark for each row and column', async (kind) => {
    expect((await drawn(df.plot[kind]('name', 'n'))).marks).toBe(3);
    expect((await drawn(df.plot[kind]('n', ['n', 'price']))).marks).toBe(6);
  });

  test('arguments go by position or by name', () => {
    const spec = df.plot.line('name', 'n', { title: 'T' }).toJSON();
    expect(spec.title).toEqual({ text: 'T' });
    expect(df.plot.line({ x: 'name', y: ['n'], title: 'T' }).toJSON()).toEqual(spec);
    expect(df.plot({ x: 'name', y: 'n', title: 'T' }).toJSON()).toEqual(spec);
    expect(df.plot({ kind: 'hist', column: 'n', bins: 2 }).toJSON()).toEqual(df.plot.hist('n', 2).toJSON());
  });

  test('bars keep the order of the rows', async () => {
    expect((await drawn(df.plot.bar('name', 'n'))).svg).toContain('3 values: b, a, null');
  });

  test.each(['a.b', 'a[0]', 'it\'s "so"', 'end\\', 'two\nlines', 'constructor', '__proto__', '`'])(
    'a column may be named %j',
    async (name) => {
      const named = df.toDF('x', name, 'z');
      const { plot } = named;
      const charts = [plot.bar(name, name, { title: name }), plot.scatter('x', [name, 'z']), plot.hist(name, 3)];
      const marks = await Promise.all(charts.map(async (chart) => (await drawn(chart)).marks));
      expect(marks).toEqual([3, 6, 3]);
    },
  );

  test('a value may be any text', async () => {
    const rows = ['constructor', '__proto__', 'null', null, ''].map((x) => ({ x, y: 1 }));
    expect((await drawn(spark.createDataFrame(rows).plot.bar('x', 'y'))).marks).toBe(5);
  });

  test('a name may be the path of a field', () => {
    expect(valuesOf(df.selectExpr('struct(n) AS s').plot.line('s.n', 'S.N'), 'y')).toEqual([1, 3, 2]);
  });

  test('numbers are plain JSON, with their exact text beside them', () => {
    const odd = spark.sql("SELECT 9007199254740993 AS big, 1.10 AS exact, 0.1F AS small, double('NaN') AS nan");
    const chart = odd.plot.bar('big', ['big', 'exact', 'small', 'nan']);
    expect(valuesOf(chart, 'x')[0]).toBe('9007199254740993');
    expect(valuesOf(chart, 'y')).toEqual([9007199254740992, 1.1, 0.1, null]);
    expect(valuesOf(chart, 'yText')).toEqual(['9007199254740993', '1.10', '0.1', 'NaN']);
  });

  test.each([
    ["date'2024-03-01'", '2024-03-01T00:00Z', 't'],
    ["timestamp'2024-03-01 00:00:00Z'", '2024-03-01T09:00Z', 't (Asia/Tokyo)'],
    ["timestamp_ntz'2024-03-01 05:00:00'", '2024-03-01T05:00Z', 't'],
  ])('%s is drawn as show() prints it, in any zone', async (value, clock, title) => {
    const chart = spark.sql(`SELECT ${value} AS t, 1 AS n`).plot.line('t', 'n');
    expect(valuesOf(chart, 'x')).toEqual([Date.parse(clock)]);
    expect(chart.toJSON().encoding.x).toMatchObject({ type: 'temporal', scale: { type: 'utc' }, title });
    expect((await drawn(chart)).marks).toBe(1);
  });

  test('a chart says when it cuts the rows', async () => {
    expect(spark.range(1000).plot.line('id', 'id').toJSON().title).toBeUndefined();
    const chart = spark.range(1e12).plot.line('id', 'id', { title: 'T' });
    expect(valuesOf(chart, 'x')).toHaveLength(1000);
    for (const text of [String(chart), (await drawn(chart)).svg]) expect(text).toContain('only showing the first 1000');
    const own = SparkSession.builder.config('spark.sql.pyspark.plotting.max_rows', 2).create();
    expect(valuesOf(own.range(3).plot.bar('id', 'id'), 'y')).toEqual([0, 1]);
  });
});

describe('hist', () => {
  test('counts all rows', () => {
    expect(valuesOf(spark.range(100_000).plot.hist(), 'count')).toEqual(Array(10).fill(10_000));
  });

  test('takes every numeric column, in shared bins, of which the last holds its upper edge', () => {
    expect(df.plot.hist({ bins: 2 }).toJSON().data.values).toEqual([
      { series: 'n', start: 0.5, end: 1.75, count: 1 },
      { series: 'n', start: 1.75, end: 3, count: 2 },
      { series: 'price', start: 0.5, end: 1.75, count: 2 },
      { series: 'price', start: 1.75, end: 3, count: 1 },
    ]);
  });

  test('leaves out nulls, NaN and infinities, and says so', () => {
    const chart = doubles(1, null, NaN, Infinity, -Infinity, 2).plot.hist('v', 2);
    expect(valuesOf(chart, 'count')).toEqual([1, 1]);
    expect(chart.toJSON().title.text).toBe('null, NaN or infinite: 4 left out');
  });

  test.each([
    ['no rows', []],
    ['one value', [5, 5]],
    ['one large value', [1e300]],
    ['the largest value', [Number.MAX_VALUE]],
    ['the widest range', [-Number.MAX_VALUE, 0, Number.MAX_VALUE]],
    ['neighbours', [1, 1 + Number.EPSILON]],
    ['the smallest values', [0, Number.MIN_VALUE]],
    ['values on the edges', Array.from({ length: 50 }, (_, i) => 0.1 + (i * 0.7) / 49)],
  ])('has rising edges that agree with its counts, for %s', (_, values) => {
    const bins = doubles(...values)
      .plot.hist('v', 49)
      .toJSON().data.values;
    const inBin = ({ start, end }, i) => values.filter((v) => v >= start && (v < end || (i === 48 && v === end)));
    expect(bins.every(({ start, end }) => start < end && Number.isFinite(end - start))).toBe(true);
    expect(bins.map(({ count }) => count)).toEqual(bins.map((bin, i) => inBin(bin, i).length));
    expect(bins.reduce((sum, { count }) => sum + count, 0)).toBe(values.length);
  });
});

describe('a chart', () => {
  const odd = '</script><!--';
  const chart = spark.createDataFrame([{ x: odd, y: 1 }]).plot.bar('x', 'y', { title: odd });

  test('shows in a notebook, and hands out copies', () => {
    chart.toJSON().data.values.pop();
    expect(chart[Symbol.for('Jupyter.display')]()).toMatchObject({
      'application/vnd.vegalite.v5+json': { data: { values: [{ x: odd, y: 1 }] } },
      'text/plain': `Chart[${odd}]`,
    });
  });

  test('is saved as JSON, or as a page that no value can break', (context) => {
    const [json, html] = ['a.vl.json', 'a b.html'].map((name) => path.join(newFolder(context), name));
    chart.save(json);
    chart.save(pathToFileURL(html));
    expect(JSON.parse(fs.readFileSync(json, 'utf8'))).toEqual(chart.toJSON());
    const page = fs.readFileSync(html, 'utf8');
    expect(JSON.parse(/application\/json">(.*?)<\/script>/.exec(page)[1])).toEqual(chart.toJSON());
    expect(page).not.toContain('<!--');
  });

  test('that cannot be saved gives a coded error', (context) => {
    const folder = newFolder(context);
    expect(() => chart.save(path.join(folder, 'a.png'))).toThrow('[VALUE_NOT_ALLOWED]');
    expect(() => chart.save(path.join(folder, 'missing/a.json'))).toThrow('[TASK_WRITE_FAILED]');
    expect(() => chart.save()).toThrow('[NOT_EXPECTED_TYPE]');
    expect(fs.readdirSync(folder)).toEqual([]);
  });
});

test.each([
  ['NOT_EXPECTED_TYPE', () => df.plot()],
  ['NOT_EXPECTED_TYPE', () => df.plot.bar('name')],
  ['NOT_EXPECTED_TYPE', () => df.plot.bar('name', 'n', { title: 1 })],
  ['NOT_EXPECTED_TYPE', () => df.plot.hist('n', 1.5)],
  ['UNSUPPORTED_PLOT_KIND', () => df.plot({ kind: 'pie' })],
  ['UNRECOGNIZED_PARAMETER_NAME', () => df.plot.hist({ bin: 3 })],
  ['UNRESOLVED_COLUMN', () => df.plot.line('nmae', 'n')],
  ['PLOT_INVALID_TYPE_COLUMN', () => df.plot.bar('n', 'name')],
  ['PLOT_INVALID_TYPE_COLUMN', () => df.plot.hist('name')],
  ['PLOT_INVALID_TYPE_COLUMN', () => df.selectExpr('array(n) AS a', 'n').plot.line('a', 'n')],
  ['CANNOT_BE_EMPTY', () => df.select('name').plot.hist()],
  ['VALUE_NOT_BETWEEN', () => df.plot.hist('n', 0)],
])('%s: %s', (condition, call) => {
  expect(call).toThrow(`[${condition}`);
});
