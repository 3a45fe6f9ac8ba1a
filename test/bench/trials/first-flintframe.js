import { functions, SparkSession } from 'flintframe';

const spark = SparkSession.builder.getOrCreate();
const df = spark.createDataFrame([
  { id: 1, tags: ['tag-a', 'tag-b'] },
  { id: 2, tags: ['tag-c'] },
]);
df.select('id', functions.explode('tags')).show();
