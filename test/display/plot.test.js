import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { SparkSession } from 'flintframe';
import { parse, View } from 'vega';
import { compile } from 'vega-lite';
import { describe, expect, test } from 'vitest';
import { newFolder } from '../connect/client.js';
import { expectNear, testFigures } from './figures.js';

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

describe('area, barh and pie', () => {
  test('areas are stacked, and a null adds nothing', () => {
    const chart = spark.sql('VALUES (1, 2, 5), (2, NULL, -1)').plot.area('col1', ['col2', 'col3']);
    expect(valuesOf(chart, 'bottom')).toEqual([0, 0, 2, 0]);
    expect(valuesOf(chart, 'top')).toEqual([2, 0, 7, -1]);
  });

  test('horizontal bars have their lengths in x, unless only y can hold them', async () => {
    const chart = df.plot.barh(['n', 'price'], 'name');
    expect(valuesOf(chart, 'x')).toEqual([1, 3, 2, 2.5, 0.5, 1]);
    expect((await drawn(chart)).marks).toBe(6);
    expect(df.plot.barh('name', ['n', 'price']).toJSON()).toEqual(chart.toJSON());
    expect(valuesOf(df.plot.barh('name', 'n'), 'y')).toEqual(['b', 'a', null]);
    expect(valuesOf(df.plot.barh('price', 'n'), 'y')).toEqual(['1', '3', '2']);
  });

  test('a pie adds up the rows of a label, puts the largest first, and says what it left out', () => {
    const chart = spark
      .sql("VALUES ('a', 1), ('b', 2), ('c', -1), ('b', 1), ('d', NULL), ('e', 0)")
      .plot.pie('col1', 'col2');
    expect(chart.toJSON().data.values).toMatchObject([
      { label: 'b', value: 3, start: 0, end: 1.5 * Math.PI, caption: '75%' },
      { label: 'a', value: 1, start: 1.5 * Math.PI, end: 2 * Math.PI, caption: '25%' },
    ]);
    expect(String(chart)).toContain('2 left out');
  });

  test('the slices that get no colour share one', () => {
    const slices = spark.range(1, 13).plot.pie('id', 'id').toJSON().data.values;
    expect(slices.slice(8)).toMatchObject([{ label: '4' }, { label: '(3 others)', value: 6 }]);
  });

  test('subplots are a pie for each numeric column', () => {
    expect(valuesOf(df.plot.pie('name', { subplots: true }), 'series').join()).toBe('n,n,n,price,price,price');
  });
});

describe('box and kde', () => {
  testFigures(spark);

  test('arguments go by position or by name', () => {
    const spec = df.plot.kde(0.5, 'n', 7).toJSON();
    expect(df.plot.kde({ bw_method: 0.5, column: ['n'], ind: 7 }).toJSON()).toEqual(spec);
    expect(df.plot({ kind: 'density', bw_method: 0.5, column: 'n', ind: 7 }).toJSON()).toEqual(spec);
    expect(valuesOf(df.plot.kde(1), 'x')).toHaveLength(2000);
    expect(df.plot({ kind: 'box', column: 'n' }).toJSON()).toEqual(df.plot.box('n').toJSON());
  });

  test('they leave out nulls, NaN and infinities, and say so', () => {
    for (const draw of [({ plot }) => plot.box(), ({ plot }) => plot.kde(1)]) {
      const chart = draw(doubles(1, null, NaN, Infinity, -Infinity, 2));
      expect(chart.toJSON().data).toEqual(draw(doubles(1, 2)).toJSON().data);
      expect(String(chart)).toContain('4 left out');
    }
  });

  test('a box keeps its farthest outliers, or none', () => {
    const { plot } = spark.range(10_000).selectExpr('if(id < 2000, id + 1, 0) AS v');
    expect(valuesOf(plot.box(), 'outliers')).toEqual([Array.from({ length: 1001 }, (_, i) => 2000 - i)]);
    expect(String(plot.box())).toContain('only showing the 1001 farthest outliers');
    expect(valuesOf(plot.box({ boxpoints: false }), 'outliers')).toEqual([[]]);
  });

  test.each([
    [1e-3, 0],
    [0.37, -5],
    [2, 1e15],
    [1e-7, 1e12],
    [1e200, 0],
  ])('a density of bandwidth %d around %d is the mean of every bell', (bandwidth, middle) => {
    const [values, points] = [200, 40].map((length) =>
      Array.from({ length }, (_, i) => middle + bandwidth * 9 * Math.sin(i * length)),
    );
    const bell = (distance) => Math.exp(-0.5 * (distance / bandwidth) ** 2) / bandwidth / Math.sqrt(2 * Math.PI);
    const densityAt = (point) => values.reduce((sum, value) => sum + bell(point - value), 0) / values.length;
    expectNear(
      valuesOf(doubles(...values).plot.kde(bandwidth, 'v', points), 'y').map((y) => y * bandwidth),
      points.map((point) => densityAt(point) * bandwidth),
    );
  });
});

test.each(['price', 'a.b', 'it\'s "so"\\', 'constructor'])(
  'Vega draws each kind with a column named %j',
  async (name) => {
    const { plot } = df.toDF('x', name, 'z');
    const marks = [
      ['area mark', plot.area('x', [name, 'z'])],
      ['bar', plot.barh(name, 'x')],
      ['arc mark', plot.pie(name, name)],
      ['arc mark', plot.pie('x', { subplots: true })],
      ['rule mark', plot.box()],
      ['point', plot.box({ whis: 0, precision: 1 })],
      ['line mark', plot.kde(1, name, 9)],
    ];
    for (const [mark, chart] of marks) expect((await drawn(chart)).svg).toContain(`aria-roledescription="${mark}"`);
  },
);

describe('a chart', () => {
  const odd = '</script><!--';
  const chart = spark.createDataFrame([{ x: odd, y: 1 }]).plot.bar('x', 'y', { title: odd });

  test('shows in a notebook, and hands out copies', () => {
    chart.toJSON().data.values.pop();
    expect(chart[Symbol.for('Jupyter.display')]()).toMatchObject({
      'application/vnd.vegalite.v5+json': { data: { values: [{ x: odd, y: 1 }] } },
      'image/svg+xml': chart.toSVG(),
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
    expect(page).toContain(chart.toSVG());
  });

  test('is saved as a picture', (context) => {
    const file = path.join(newFolder(context), 'a.svg');
    chart.save(file);
    expect(fs.readFileSync(file, 'utf8')).toBe(chart.toSVG());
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
  ['UNSUPPORTED_PLOT_KIND', () => df.plot({ kind: 'hexbin' })],
  ['UNSUPPORTED_PIE_PLOT_PARAM', () => df.plot.pie('name')],
  ['UNSUPPORTED_PIE_PLOT_PARAM', () => df.plot.pie('name', ['n', 'price'])],
  ['UNSUPPORTED_PLOT_BACKEND_PARAM', () => df.plot.box({ notched: true })],
  ['UNSUPPORTED_PLOT_BACKEND_PARAM', () => df.plot.box({ boxpoints: 'all' })],
  ['NOT_EXPECTED_TYPE', () => df.plot.pie('name', 'n', { subplots: 'yes' })],
  ['NOT_EXPECTED_TYPE', () => df.plot.barh(['n', 'price'], ['name', 'n'])],
  ['NOT_EXPECTED_TYPE', () => df.plot.kde()],
  ['NOT_EXPECTED_TYPE', () => df.plot.kde('scott')],
  ['NOT_EXPECTED_TYPE', () => df.plot.kde(1, 'n', ['a'])],
  ['NOT_EXPECTED_TYPE', () => df.plot.box({ whis: '1' })],
  ['VALUE_NOT_BETWEEN', () => df.plot.kde(0)],
  ['VALUE_NOT_BETWEEN', () => df.plot.kde(NaN)],
  ['VALUE_NOT_BETWEEN', () => df.plot.kde(1, 'n', 1)],
  ['VALUE_NOT_BETWEEN', () => df.plot.kde(1, 'n', [])],
  ['VALUE_NOT_BETWEEN', () => df.plot.box({ whis: -1 })],
  ['VALUE_NOT_BETWEEN', () => df.plot.box({ precision: 0 })],
  ['PLOT_INVALID_TYPE_COLUMN', () => df.plot.area('n', 'name')],
  ['PLOT_INVALID_TYPE_COLUMN', () => df.plot.barh('name', 'name')],
  ['PLOT_INVALID_TYPE_COLUMN', () => df.plot.pie('n', 'name')],
  ['PLOT_INVALID_TYPE_COLUMN', () => df.plot.box('name')],
  ['PLOT_INVALID_TYPE_COLUMN', () => df.plot.kde(1, 'name')],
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

test("an error's stack begins at the user's call", () => {
  const fromHere = expect.objectContaining({ stack: expect.stringMatching(/^.*\n +at .*plot\.test\.js/) });
  for (const call of [() => df.plot.kde(), () => df.plot({ kind: 'hexbin' }), () => df.plot.box().save('a.png')])
    expect(call).toThrow(fromHere);
});
