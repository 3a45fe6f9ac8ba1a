// What `npm start` runs: explode on a small table, then on this project's own package-lock.json.
import { fileURLToPath } from 'node:url';
import { SparkSession } from 'flintframe';
import { count, desc, explode } from 'flintframe/functions';

const spark = SparkSession.builder.getOrCreate();

const df = spark.sql('SELECT * FROM VALUES (1, array(1, 2, 3, NULL)), (2, array()), (3, NULL) AS t(i, a)');
console.log('A table with an array column:');
df.show();
console.log("df.select('*', explode('a')) gives a row for each element:");
df.select('*', explode('a')).show();

console.log('The packages most often required in package-lock.json, from its maps of dependencies:');
spark.read
  .schema('packages map<string, struct<dependencies: map<string, string>>>')
  .option('multiLine', true)
  .json(fileURLToPath(new URL('../../package-lock.json', import.meta.url)))
  .select(explode('packages').alias('path', 'package'))
  .select(explode('package.dependencies').alias('name', 'range'))
  .groupBy('name')
  .agg(count('*').alias('required_by'))
  .orderBy(desc('required_by'), 'name')
  .show(10, false);
