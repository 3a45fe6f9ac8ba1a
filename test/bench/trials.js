// Measurements other than a query's time. Each prints its own table, from the scripts in trials/.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { dataFiles } from './data.js';
import { sqlText } from './engines/duckdb.js';
import { comparison, counted, milliseconds, printLine, ratio } from './print.js';
import { inOwnProcess, timed } from './processes.js';
import { race } from './race.js';
import { scriptFolder } from './scripts/data.js';

/** For trials whose every run takes seconds. */
const FEW_RUNS = 3;

const megabytes = ({ peakBytes }) => `${Math.round(peakBytes / 1e6)} MB`;

async function values(settings) {
  const files = await dataFiles(settings.shape, settings.size);
  const job = { ...settings, files, runs: Math.min(settings.runs, FEW_RUNS) };
  const measure = (way) => inOwnProcess('trials/values.js', { ...job, way }, ['--max-old-space-size=4096']);
  console.log(`\nJavaScript values, ${counted(job.size)} rows of ${job.shape}, the median of ${job.runs} runs`);
  for (const [way, peerWay, peer] of [
    ['createDataFrame', 'builders', 'apache-arrow'],
    ['collect', 'getRowObjectsJS', 'duckdb'],
  ]) {
    const ours = await measure(way);
    printLine('', ['flintframe', peer, 'ratio']);
    printLine(way, [milliseconds(ours), ...comparison(ours, await measure(peerWay))]);
  }
}

async function startup({ runs }) {
  async function measure(engine) {
    const script = path.join(import.meta.dirname, `trials/first-${engine}.js`);
    const { median, result } = await timed(runs, () => execFileSync(process.execPath, [script], { encoding: 'utf8' }));
    return { median, rows: [result.match(/tag-\w+/g)] };
  }
  const ours = await measure('flintframe');
  console.log('\nA whole first script');
  printLine('', ['flintframe', 'duckdb', 'ratio']);
  printLine('from start to exit', [milliseconds(ours), ...comparison(ours, await measure('duckdb'))]);
}

async function scaling(settings) {
  const [small, large] = [2 * settings.size, 20 * settings.size];
  const job = { ...settings, runs: Math.min(settings.runs, FEW_RUNS) };
  console.log(`\nStreaming ${counted(small)} and ${counted(large)} exploded rows, the median of ${job.runs} runs`);
  printLine('', ['1x', '10x', 'ratio', 'peak at 1x', 'peak at 10x']);
  for (const payload of ['numbers', 'strings']) {
    const measure = (rows) => inOwnProcess('trials/scaling.js', { ...job, payload, rows });
    const both = [await measure(small), await measure(large)];
    const peaks = both.map(megabytes);
    printLine(payload === 'strings' ? 'with 300-byte strings' : payload, [
      ...both.map(milliseconds),
      ratio(both[1], both[0]),
      ...peaks,
    ]);
  }
}

async function planning(settings) {
  const job = { ...settings, runs: Math.min(settings.runs, FEW_RUNS) };
  console.log(`\nAnalysis of chained withColumn calls, the median of ${job.runs} runs`);
  printLine('', ['200', '2,000', 'ratio', '20,000', 'ratio']);
  for (const isOneName of [false, true]) {
    const measure = (calls) => inOwnProcess('trials/planning.js', { ...job, isOneName, calls });
    const [few, more, most] = [await measure(200), await measure(2000), await measure(20_000)];
    const cells = [milliseconds(few), milliseconds(more), ratio(more, few), milliseconds(most), ratio(most, more)];
    printLine(isOneName ? 'one name' : 'new names', cells);
  }
}

const SPILLED = {
  sort: 'SELECT id, text FROM notes ORDER BY text',
  group: 'SELECT max(id), text FROM notes GROUP BY text',
  join: 'SELECT max(a.id + b.id) FROM notes a JOIN notes b USING (text)',
  window: 'SELECT id, lag(text) OVER (PARTITION BY id % 5000 ORDER BY text) FROM notes',
};

async function spilling(settings) {
  console.log(
    `\n${counted(8 * settings.size)} rows of 100 bytes, in memory and under a budget of 128 MiB, one run each`,
  );
  printLine('', ['in memory', 'spilling', 'ratio', 'peak in memory', 'peak spilling']);
  for (const [name, query] of Object.entries(SPILLED)) {
    const measure = (budget) => inOwnProcess('trials/spilling.js', { ...settings, query, budget });
    const both = [await measure('16g'), await measure('128m')];
    assert.equal(both[1].result, both[0].result);
    printLine(name, [...both.map(milliseconds), ratio(both[1], both[0]), ...both.map(megabytes)]);
  }
}

/** The rows of all the tables, and the totals of their links. */
async function writtenRows(output) {
  const duckdb = await (await DuckDBInstance.create()).connect();
  const result =
    await duckdb.runAndReadAll(`SELECT count(*), sum(id), sum(_pages_pos), sum(seconds), count(DISTINCT value)
    FROM read_parquet(${sqlText(`${output}/*.parquet`)}, union_by_name = true)`);
  duckdb.closeSync();
  return result.getRowsJS().map((row) => row.map(Number));
}

async function tables(settings) {
  const [script, folder] = [path.join(import.meta.dirname, 'trials/tables.js'), await scriptFolder(settings.size)];
  console.log(`\nLinked tables from ${counted(settings.size)} visits`);
  await race({ script, folder, groups: { all: { tables: true } }, writtenRows }, ['tables'], settings);
}

const PAUSED = [
  'infer JSON',
  'infer JSON from a stream',
  'count a join',
  'sort, and stream CSV',
  'save Parquet',
  'write one JSON file',
  'toArrowAsync',
];

async function pauses(settings) {
  const folder = await scriptFolder(settings.size);
  console.log(
    `\nAsynchronous calls over ${counted(settings.size)} visits, the run with the median pause of ${FEW_RUNS}`,
  );
  printLine('', ['longest pause', 'whole call', 'peak']);
  for (const call of PAUSED) {
    const runs = [];
    while (runs.length < FEW_RUNS) runs.push(await inOwnProcess('trials/pauses.js', { ...settings, folder, call }));
    const run = runs.sort((a, b) => a.longest - b.longest)[FEW_RUNS >> 1];
    printLine(call, [milliseconds({ median: run.longest }), milliseconds(run), megabytes(run)]);
  }
}

export const TRIALS = { values, startup, scaling, planning, spilling, tables, pauses };
