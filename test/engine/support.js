import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { SparkSession } from 'flintframe';
import { onTestFinished } from 'vitest';

const ROOT = path.resolve(import.meta.dirname, '../..');

/** However quick the machine is, these sessions share their work. */
const AT_ONCE = { 'flintframe.threads.leastMilliseconds': 0 };
export const sessionOn = (threads) => SparkSession.builder.master(`local[${threads}]`).config(AT_ONCE).create();
export const newFolder = () => fs.mkdtempSync(path.join(os.tmpdir(), 'flintframe-'));

/** Enough for threads to start, from `tags` alone. Lists are null, empty, short or very long, and hold nulls. */
export const LARGE = `SELECT id + 8589934592 AS id,
    if(id % 11 = 0, NULL, concat('région-東京-', id % 7)) AS region,
    CASE WHEN id % 13 = 0 THEN NULL WHEN id % 17 = 0 THEN array()
      ELSE transform(sequence(0, if(id % 5000 = 1, 3000, id % 5)),
        i -> if((id + i) % 9 = 0, NULL, concat(repeat('метка😀', 10), (id * 31 + i) % 500))) END AS tags
  FROM range(30000)`;

/**
 * Runs a script in a process of its own against a copy of the package, in which `files` are replaced, or removed if
 * null. The script has `spark` on two threads and `large` cached. What it prints is read as JSON.
 */
export function runScript(script, files = {}) {
  const folder = newFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  const dist = path.join(folder, 'dist');
  fs.cpSync(path.join(ROOT, 'dist'), dist, { recursive: true, filter: (file) => !file.endsWith('.ts') });
  fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(folder, 'node_modules'), 'junction');
  fs.copyFileSync(path.join(ROOT, 'package.json'), path.join(folder, 'package.json'));
  for (const [name, text] of Object.entries(files)) {
    if (text === null) fs.rmSync(path.join(dist, 'node', name));
    else fs.writeFileSync(path.join(dist, 'node', name), text);
  }
  fs.writeFileSync(
    path.join(folder, 'script.js'),
    `import { SparkSession } from '${pathToFileURL(path.join(dist, 'index.js'))}';
    const spark = SparkSession.builder.master('local[2]').config(${JSON.stringify(AT_ONCE)}).create();
    const large = spark.sql(${JSON.stringify(LARGE)}).cache();
    function countTags(df) {
      df.count(); // Threads share a cache only once it is full.
      return df.selectExpr('explode(tags) AS tag').groupBy('tag').count().collect().length;
    }
    const print = (value) => console.log(JSON.stringify(value));
    let workers = 0;
    process.on('worker', () => workers++);
    const settled = () => new Promise((resolve) => setImmediate(resolve));
    ${script}`,
  );
  const run = spawnSync(process.execPath, ['script.js'], { cwd: folder, encoding: 'utf8', timeout: 100_000 });
  if (run.status !== 0) throw new Error(`The script ended with ${run.status ?? run.signal}: ${run.stderr}`);
  return JSON.parse(run.stdout);
}
