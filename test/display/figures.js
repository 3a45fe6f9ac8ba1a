// Box plots and densities against PySpark's own numbers, which record-figures.py wrote. A cluster gets the same tests.
import fs from 'node:fs';
import { expect, test } from 'vitest';

const { boxes, densities } = JSON.parse(fs.readFileSync(new URL('figures.json', import.meta.url), 'utf8'));
const sorted = (values) => values.toSorted((a, b) => a - b);

export function expectNear(actual, expected) {
  expect(actual).toHaveLength(expected.length);
  const isFar = (value, i) => !(Math.abs(value - expected[i]) <= 1e-8 * Math.abs(expected[i]) + 1e-30);
  expect(actual.map((value, i) => (isFar(value, i) ? value : expected[i]))).toEqual(expected);
}

export function testFigures(spark) {
  test.each(boxes)('box %#: $options', ({ query, options, boxes: expected }) => {
    const drawn = spark.sql(query).plot.box(options).toJSON().data.values;
    expectNear(
      drawn.flatMap((box) => [box.mean, box.q1, box.median, box.q3, box.lowerWhisker, box.upperWhisker]),
      expected.flatMap((box) => [box.mean, box.q1, box.med, box.q3, box.lower_whisker, box.upper_whisker]),
    );
    drawn.forEach(({ outliers }, i) => expectNear(sorted(outliers), sorted(expected[i].fliers ?? [])));
  });

  test.each(densities)('kde %#: bandwidth $bandwidth', ({ query, bandwidth, ind, points, densities: expected }) => {
    const drawn = spark.sql(query).plot.kde(bandwidth, { ind }).toJSON().data.values;
    expectNear(
      drawn.flatMap(({ x, y }) => [x, y]),
      expected.flatMap((curve) => curve.flatMap((density, i) => [points[i], density])),
    );
  });
}
