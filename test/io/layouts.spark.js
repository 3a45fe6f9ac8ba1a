// Holds the expected readings of folders against real Spark.
import { SparkSession } from 'flintframe';
import { expect, test } from 'vitest';
import { LAYOUTS, outcomeOf } from './layouts.js';

const spark = SparkSession.builder.remote(process.env.SPARK_REMOTE).create();

test.each(LAYOUTS)('%s at %j with %j', (entries, paths, options, expected) => {
  expect(outcomeOf(spark, entries, paths, options)).toBe(expected);
});
