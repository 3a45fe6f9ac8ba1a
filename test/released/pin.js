// usage: node test/released/pin.js CHECKOUT NAME    Pins what the built checkout of a release offers and writes.
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { FILE_SQL, FILES, FOLDERS, KILLED } from './stored.js';
import { entryOf, packed, surfaceOf } from './surface.js';

const root = path.resolve(process.argv[2]);
const home = path.join(import.meta.dirname, process.argv[3]);
fs.mkdirSync(home);
fs.writeFileSync(path.join(home, 'surface.txt'), packed(await surfaceOf(root)));

const spark = (await entryOf(root)).SparkSession.builder.config('spark.sql.session.timeZone', 'UTC').create();
const stored = fs.mkdtempSync(path.join(home, 'stored-'));
for (const [name, { format, sql, options }] of Object.entries(FOLDERS))
  spark.sql(sql).write.save(path.join(stored, name), { format, ...options });
for (const name of Object.keys(FILES))
  execFileSync(process.execPath, [path.join(root, 'dist/cli.js'), 'sql', FILE_SQL, '-o', path.join(stored, name)]);

for (const [name, { renames, options }] of Object.entries(KILLED)) {
  const target = path.join(stored, name, 'out');
  spark.range(3).selectExpr('id', 'id % 3 k').write.partitionBy('k').json(target);
  const script = `import fs from 'node:fs'; import os from 'node:os';
    const { SparkSession } = await import(${JSON.stringify(path.join(root, 'dist/index.js'))});
    os.hostname = () => 'HOST';
    const rename = fs.renameSync; let left = ${renames};
    fs.renameSync = (a, b) => { rename(a, b); if (--left === 0) process.kill(process.pid, 'SIGKILL'); };
    SparkSession.builder.create().range(3, 5).selectExpr('id', 'id % 3 k')
      .write.partitionBy('k').json(${JSON.stringify(target)}, ${JSON.stringify(options)});`;
  if (!spawnSync(process.execPath, ['--input-type=module', '-e', script]).signal) throw new Error(`${name} ended`);
}

// One file holds them all, since git keeps no empty folder and Windows refuses some of the names.
const entries = fs.readdirSync(stored, { recursive: true }).sort();
const contentOf = (file) => (fs.statSync(file).isFile() ? fs.readFileSync(file, 'base64') : null);
const contents = Object.fromEntries(entries.map((name) => [name, contentOf(path.join(stored, name))]));
fs.writeFileSync(path.join(home, 'stored.json'), `${JSON.stringify(contents, null, 2)}\n`);
fs.rmSync(stored, { recursive: true });
