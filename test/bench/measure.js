// Times one engine on one data set, and reports the figures and answers.
// A file in engines/ exports `open(job)`, which gives `prepare(source)`, `run(query, source)` and `rowsOf(result, digest)`,
// with `store(name, query)` if its workloads need tables and `close()` if it needs one. Only `run` is timed.
import { ownJob, report, timed } from './processes.js';
import { TABLES, WORKLOADS } from './workloads.js';

const job = ownJob();
const engine = await (await import(`./engines/${job.engine}.js`)).open(job);
const figures = {};
for (const name of job.workloads) {
  const { source = 'memory', digest = '*', needs } = WORKLOADS[name];
  const query = WORKLOADS[name][job.engine] ?? engine.queries?.[name];
  if (!query) continue;
  await engine.prepare(source);
  if (needs) await engine.store(needs, TABLES[needs][job.engine]);
  const { median, result } = await timed(job.runs, () => engine.run(query, source));
  const rows = await engine.rowsOf(result, digest);
  figures[name] = {
    median,
    rows: rows.map((row) => row.map((value) => (typeof value === 'bigint' ? Number(value) : value))),
  };
}
engine.close?.();
report(figures);
