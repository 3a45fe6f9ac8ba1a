import { SparkSession } from 'flintframe';
import { expect, test } from 'vitest';

const ROWS = 600_001;

test.each([16384, 1000])(
  'a long sort by a key of few values moves every column alike, in batches of %i',
  (batchSize) => {
    const spark = SparkSession.builder.config('flintframe.batchSize', batchSize).create();
    const table = spark
      .range(ROWS)
      .selectExpr(
        'int(id * 7 % 11) AS key',
        'id + 8589934592 AS long',
        'if(id % 5 = 0, NULL, id / 2) AS half',
        'float(id) AS single',
        'id % 2 = 0 AS even',
      )
      .orderBy('key', { ascending: false })
      .toArrow();
    const ids = Array.from({ length: ROWS }, (_, id) => id).sort((a, b) => ((b * 7) % 11) - ((a * 7) % 11));
    const expected = {
      key: (id) => (id * 7) % 11,
      long: (id) => BigInt(id + 2 ** 33),
      half: (id) => (id % 5 === 0 ? null : id / 2),
      single: (id) => id,
      even: (id) => id % 2 === 0,
    };
    expect(table.numRows).toBe(ROWS);
    for (const [name, valueOf] of Object.entries(expected))
      expect([name, [...table.getChild(name)].findIndex((value, row) => value !== valueOf(ids[row]))]).toEqual([
        name,
        -1,
      ]);
  },
);
