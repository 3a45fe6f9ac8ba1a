import { SparkSession } from 'flintframe';
import { expect, onTestFinished, test } from 'vitest';
import { startServer } from '../tools/spark-server.js';

/** The first job waits for both executors. */
const BOTH = {
  'spark.cores.max': 2,
  'spark.scheduler.minRegisteredResourcesRatio': 1,
  'spark.scheduler.maxRegisteredResourcesWaitingTime': '120s',
};

test('a job with a shuffle runs on separate executor processes', { timeout: 400_000 }, async () => {
  const server = await startServer({ master: 'local-cluster[2,1,1024]', conf: BOTH });
  onTestFinished(server.stop);
  const spark = SparkSession.builder.remote(server.url).create();
  onTestFinished(() => spark.stop());
  const processes = spark
    .range(0, 1000, 1, 8)
    .selectExpr(
      "reflect('java.lang.System', 'getProperty', 'sun.java.command') AS command",
      'explode(array(id, 1)) AS n',
    )
    .groupBy('command')
    .sum('n')
    .collect();
  const executors = processes.map((row) => /ExecutorBackend .*--executor-id (\d+)/.exec(row.get(0))?.[1]);
  expect(executors.sort()).toEqual(['0', '1']);
  expect(processes[0].get(1) + processes[1].get(1)).toBe(500_500);
});
