import { spawn } from 'node:child_process';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { pythonWithSpark } from '../../tools/pyspark.js';

const queries = {
  ints: 'SELECT id, explode(scores) AS score FROM data',
  strings: 'SELECT id, customer, explode(tags) AS tag FROM data',
  tagCount: 'SELECT tag, count(*) FROM (SELECT explode(tags) AS tag FROM data) GROUP BY tag',
  mapSum: 'SELECT key, sum(value) FROM (SELECT explode(attrs) FROM data) GROUP BY key',
  revenue:
    'SELECT region, sum(qty * price) FROM (SELECT region, inline(items) FROM data) WHERE qty > 2 GROUP BY region',
};

export function open({ files, peerThreads }) {
  const script = path.join(import.meta.dirname, 'local_spark.py');
  const python = spawn(pythonWithSpark(), [script, files.parquet, peerThreads], {
    stdio: ['pipe', 'pipe', 'inherit'],
    env: { ...process.env, SPARK_LOCAL_IP: '127.0.0.1' },
  });
  const answers = createInterface(python.stdout)[Symbol.asyncIterator]();
  async function ask(query, wantsRows) {
    python.stdin.write(`${JSON.stringify([query, wantsRows])}\n`);
    const { value, done } = await answers.next();
    if (done) throw new Error('PySpark stopped. It needs Java 17 or later.');
    return JSON.parse(value);
  }
  return {
    queries,
    prepare: () => ask('SELECT count(*) FROM data', true),
    run: (query) => ask(query, false).then(() => query),
    rowsOf: (query, digest) => ask(`SELECT ${digest} FROM (${query})`, true),
    close: () => python.stdin.end(),
  };
}
