// The SVG of a chart.
import { SparkSession } from 'flintframe';
import { expect, test } from 'vitest';

const spark = SparkSession.builder.config('spark.sql.session.timeZone', 'UTC').create();
const df = spark.sql("SELECT * FROM VALUES ('b', 4, 1), ('a', -2, NULL), (NULL, 1, 3), ('b', 2, 2) t(name, n, m)");

const textsOf = (chart) => Array.from(chart.toSVG().matchAll(/<text [^>]*>([^<]*)/g), ([, text]) => text);
const shapesOf = (chart, name) =>
  Array.from(chart.toSVG().matchAll(new RegExp(`<${name} [^>]*>`, 'g')), ([tag]) =>
    Object.fromEntries(
      Array.from(tag.matchAll(/([\w-]+)="([^"]*)"/g), ([, key, text]) => [key, isNaN(text) ? text : +text]),
    ),
  );

/** The labels of the horizontal axis of a line between two values. */
function labelsBetween(first, last) {
  const texts = textsOf(spark.sql(`SELECT explode(array(${first}, ${last})) AS x, 'row' AS y`).plot.line('x', 'y'));
  return texts.slice(2, -1).join(' ');
}

test('bars stand on zero, and those of one category on each other', () => {
  expect(shapesOf(df.plot.bar('name', 'n'), 'rect').map(({ y, height }) => [y, height])).toEqual([
    [80, 160],
    [240, 80],
    [200, 40],
    [0, 80],
  ]);
  expect(shapesOf(df.plot.barh('n', 'name'), 'rect').map(({ x, width }) => [x, width])).toEqual([
    [140, 280],
    [0, 140],
    [140, 70],
    [420, 140],
  ]);
});

test('it has the captions, the categories, the titles of the axes and a legend', () => {
  const texts = textsOf(df.plot.bar('name', ['n', 'm'], { title: 'T' }));
  expect(texts.filter((text) => isNaN(text))).toEqual(['value', 'b', 'a', 'NULL', 'name', 'n', 'm', 'T']);
  expect(textsOf(df.plot.pie('name', 'm'))).toEqual(expect.arrayContaining(['50%', 'b', 'NULL']));
  expect(textsOf(df.plot.box('m'))).toContain('null, NaN or infinite: 1 left out');
});

test('a line runs from left to right, with a gap at a null', () => {
  const [{ d }] = shapesOf(
    spark.sql('VALUES (4, 0), (0, 0), (2, NULL), (1, 1), (3, 1)').plot.line('col1', 'col2'),
    'path',
  );
  expect(d).toBe('M0,320L140,0h0M420,0L560,320h0');
});

test.each([
  ['0D', '0.3D', '0 0.05 0.10 0.15 0.20 0.25 0.30'],
  ['2021', '2024', '2021 2022 2023 2024'],
  ['-20000', '40000', '-20,000 -10,000 0 10,000 20,000 30,000 40,000'],
  ['0D', '3e-9', '0 5e-10 1e-9 1.5e-9 2e-9 2.5e-9 3e-9'],
  ['7', '7', '6 7 8'],
  ["date'2024-02-28'", "date'2024-03-01'", '2024-02-28 2024-02-29 2024-03-01'],
  ["date'2023-11-15'", "date'2024-03-15'", '2023-12 2024-01 2024-02 2024-03'],
  ["date'0005-06-01'", "date'0031-01-01'", '0010 0015 0020 0025 0030'],
  ["timestamp'2024-01-01 22:30'", "timestamp'2024-01-02 02:30'", '23:00 2024-01-01 00:00 2024-01-02 01:00 02:00'],
])('the axis from %s to %s', (first, last, labels) => {
  expect(labelsBetween(first, last)).toBe(labels);
});

test('a long name loses its middle, and crowded labels are thinned', () => {
  const many = spark.range(500).selectExpr("concat('start', repeat('-', 5000), id) AS name", 'id');
  const labels = textsOf(many.plot.barh('id', 'name')).filter((text) => text.startsWith('start'));
  expect(labels[0]).toMatch(/^start-+…-+0$/);
  expect(labels.length).toBeLessThan(70);
});

const chartsOf = ({ plot, columns: [key, a, b] }, title) => [
  ...['area', 'bar', 'line', 'scatter'].map((kind) => plot[kind](key, [a, b], { title })),
  plot.scatter(a, key),
  plot.barh(a, key),
  plot.pie(key, [a, b], { subplots: true }),
  plot.hist([a, b]),
  plot.box([a, b]),
  plot.kde(0.5, [a, b], 5),
];

test('a chart of no rows says so', () => {
  for (const chart of chartsOf(df.limit(0))) expect(textsOf(chart)).toContain('No data');
});

const TEXTS = ['</text><script>', '"\'&amp;', ']]>', '\0\x1b\n\uffff', '😀'.repeat(150), '', 'constructor'];
const NUMBERS = [0, 1, -1, 0.1, 1 + 2 ** -52, 1e15, -3e-7, 5e-324, 1.7e308, -Number.MAX_VALUE, NaN, Infinity, null];
const TIMES = [0, 1, 999, 86_400_000, -6e13, 1.7e12, 1.7e12 + 4e7, 2.5e14].map((time) => new Date(time));
const ELEMENT =
  /<(circle|line|path|rect)( [\w-]+="[^<>"&]*")+\/>|<(text|title)( [\w-]+="[^<>"&]*")*>([^<>&\p{Cc}\uffff]|&#(34|38|39|60|62);)*<\/\3>/u;

test('whatever the data, it is well-formed and every mark is inside it', () => {
  let state = 1;
  const pick = (items) => items[(state = (state * 48271) % 2147483647) % items.length];
  for (let round = 0; round < Number(process.env.FUZZ_ROUNDS ?? 24); round++) {
    const [type, keys] = pick([
      ['string', TEXTS],
      ['double', NUMBERS],
      ['timestamp', TIMES],
    ]);
    const rows = Array.from({ length: pick([1, 2, 3, 9]) }, () => [
      pick([...keys, null]),
      pick(NUMBERS),
      pick(NUMBERS),
    ]);
    const frame = spark.createDataFrame(rows, `k ${type}, a double, b double`).toDF('k', `a${pick(TEXTS)}`, 'b');
    for (const chart of chartsOf(frame, pick(TEXTS))) {
      const [root, ...lines] = chart.toSVG().trim().split('\n');
      const context = `${chart} of ${JSON.stringify(rows)}`;
      expect(
        lines.filter((line) => line.replace(ELEMENT, '')),
        context,
      ).toEqual(['</svg>']);
      expect(chart.toSVG().replace(/<title>.*|>[^<]*</g, ''), context).not.toMatch(
        /NaN|Infinity|undefined|(width|height)="-/,
      );
      const [left, top, width, height] = /viewBox="(.*?)"/.exec(root)[1].split(' ').map(Number);
      const isOutside = ({ cx, cy, x = cx, y = cy }) =>
        !(x >= left && x <= left + width && y >= top && y <= top + height);
      expect(['rect', 'circle', 'text'].flatMap((name) => shapesOf(chart, name)).filter(isOutside), context).toEqual(
        [],
      );
    }
  }
});
