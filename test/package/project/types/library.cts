import { SparkSession } from 'flintframe';
import { explode } from 'flintframe/functions';

// A user's library must be able to name these types in its own declarations.
export const people = SparkSession.builder
  .getOrCreate()
  .createDataFrame([{ n: 1, tags: ['a'], home: { city: 'Oslo' } }]);
export const made = [people.col('n').plus(1), explode('tags'), people.groupBy('n'), people.collect()] as const;
