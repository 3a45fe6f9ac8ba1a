// Runs one query over about 800 MB under a memory budget, and reports its time, its answer and the peak memory.
import { SparkSession } from 'flintframe';
import { ownJob, report, timed } from '../processes.js';

const { query, budget, size, threads } = ownJob();
const spark = SparkSession.builder.master(`local[${threads}]`).config('flintframe.memoryBudget', budget).create();
const rows = 8 * size;
spark.range(rows).selectExpr('id', `rpad(string(id * 104729 % ${rows}), 92, '.') AS text`).createTempView('notes');

/** The number of rows, and the first value of the last. */
async function stream() {
  let [count, last] = [0];
  for await (const batch of spark.sql(query).batches()) {
    count += batch.numRows;
    last = batch.getChildAt(0).get(batch.numRows - 1);
  }
  return `${count} ${last}`;
}

report({ ...(await timed(1, stream, 0)), peakBytes: process.resourceUsage().maxRSS * 1024 });
