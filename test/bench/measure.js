// Times one engine on one data set, in a process of its own, and sends the figures and answers to run.js.
// A file in engines/ exports `open(job)`, which gives `prepare(source)`, `run(query, source)` and `rowsOf(result, digest)`.
// For workloads that need a table it also gives `store(name, query)`. Only `run` is timed.
import { TABLES, WORKLOADS } from './workloads.js';

const WARM_UP_RUNS = 2;

const job = JSON.parse(process.argv[2]);
const engine = await (await import(`./engines/${job.engine}.js`)).open(job);
const figures = {};
for (const name of job.workloads) {
  const { [job.engine]: query, source = 'memory', digest = '*', needs } = WORKLOADS[name];
  if (!query) continue;
  await engine.prepare(source);
  if (needs) await engine.store(needs, TABLES[needs][job.engine]);
  const times = [];
  let result;
  for (let run = -WARM_UP_RUNS; run < job.runs; run++) {
    const start = performance.now();
    result = await engine.run(query, source);
    if (run >= 0) times.push(performance.now() - start);
  }
  const rows = await engine.rowsOf(result, digest);
  figures[name] = {
    median: times.sort((a, b) => a - b)[times.length >> 1],
    rows: rows.map((row) => row.map((value) => (typeof value === 'bigint' ? Number(value) : value))),
  };
}
process.send(figures, () => process.disconnect());
