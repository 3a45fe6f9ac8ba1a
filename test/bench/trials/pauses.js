// The longest pause of the event loop during one asynchronous call, in a cold process.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { SparkSession } from 'flintframe';
import { ownJob, report } from '../processes.js';

const { folder, threads, call } = ownJob();
const spark = SparkSession.builder.master(`local[${threads}]`).getOrCreate();
const output = fs.mkdtempSync(path.join(os.tmpdir(), 'flintframe-pauses-'));
const visits = spark.read.parquet(path.join(folder, 'visits.parquet'));
const texts = spark.sql("SELECT 'key ' || hash(id) AS k FROM range(4000000)");

const CALLS = {
  'infer JSON': () => spark.read.loadAsync(path.join(folder, 'visits.jsonl')),
  'infer JSON from a stream': () => spark.read.loadAsync(fs.createReadStream(path.join(folder, 'visits.jsonl'))),
  'count a join': () => texts.join(texts.toDF('k'), 'k').countAsync(),
  'sort, and stream CSV': () => texts.orderBy('k').write.format('csv').toStream().pipeTo(new WritableStream()),
  'save Parquet': () => visits.write.saveAsync(path.join(output, 'visits')),
  'write one JSON file': () => visits.write.fileAsync(path.join(output, 'visits.jsonl')),
  toArrowAsync: () => visits.toArrowAsync(),
};

let [last, longest] = [performance.now(), 0];
const start = last;
function notePause() {
  longest = Math.max(longest, performance.now() - last);
  last = performance.now();
}
const timer = setInterval(notePause, 1);
await CALLS[call]();
notePause();
clearInterval(timer);
fs.rmSync(output, { recursive: true });
report({ longest, median: last - start, peakBytes: 1024 * process.resourceUsage().maxRSS });
