// Streams exploded rows through batches(), and reports the time and the peak memory of the process.
import assert from 'node:assert/strict';
import { SparkSession } from 'flintframe';
import { ownJob, report, timed } from '../processes.js';

const LIST_LENGTH = 10;

const { rows, payload, runs, threads } = ownJob();
const spark = SparkSession.builder.master(`local[${threads}]`).create();
const carried = payload === 'strings' ? "rpad(cast(id AS string), 300, 'x')" : 'id * 2';
const df = spark
  .range(rows / LIST_LENGTH)
  .selectExpr(`${carried} AS carried`, `sequence(id, id + ${LIST_LENGTH - 1}) AS list`)
  .selectExpr('carried', 'explode(list)');

async function stream() {
  let count = 0;
  for await (const batch of df.batches()) count += batch.numRows;
  return count;
}

const { median, result } = await timed(runs, stream, 1);
assert.equal(result, rows);
report({ median, peakBytes: process.resourceUsage().maxRSS * 1024 });
