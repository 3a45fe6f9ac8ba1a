// Times a chain of withColumn calls, each of which reads the one before, up to its schema.
import assert from 'node:assert/strict';
import { functions, SparkSession } from 'flintframe';
import { ownJob, report, timed } from '../processes.js';

const { calls, isOneName, runs } = ownJob();
const spark = SparkSession.builder.create();
const nameAt = (step) => (isOneName || step === 0 ? 'id' : `c${step}`);

function analyze() {
  let df = spark.range(1);
  for (let step = 1; step <= calls; step++) df = df.withColumn(nameAt(step), functions.col(nameAt(step - 1)).plus(1));
  return df.schema.fields.length;
}

const { median, result } = await timed(runs, analyze, 1);
assert.equal(result, isOneName ? 1 : calls + 1);
report({ median });
