// Installs the package outside the checkout, from `npm pack` and from a git URL, and uses it as a user would.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';

const ROOT = path.resolve(import.meta.dirname, '../..');
const QUERY = `
const df = SparkSession.builder.getOrCreate().sql('SELECT array(1, 2) AS a').select(explode('a').alias('x'));
assertDataFrameEqual(df, [{ x: 2 }, { x: 1 }], { checkRowOrder: false });
console.log(JSON.stringify(df.collect().map((row) => row.get(0))), df.toArrow().numRows);`;
const IMPORTS = `
import { SparkSession } from 'flintframe';
import { explode } from 'flintframe/functions';
import { assertDataFrameEqual } from 'flintframe/testing';`;
const REQUIRES = `
const { SparkSession } = require('flintframe');
const { explode } = require('flintframe/functions');
const { assertDataFrameEqual } = require('flintframe/testing');`;
/** A user's library must be able to name these types in its own declarations. */
const EXPORTS = `
const people = SparkSession.builder.getOrCreate().createDataFrame([{ n: 1, tags: ['a'], home: { city: 'Oslo' } }]);
export const made = [people, people.col('n').plus(1), explode('tags'), people.groupBy('n'), people.collect()] as const;
export const tag: string = people.select(explode('tags').alias('tag')).collect()[0].tag;`;
const SCRIPTS = { 'use.mjs': IMPORTS + QUERY, 'use.cjs': REQUIRES + QUERY, 'use.mts': IMPORTS + QUERY + EXPORTS };

const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' }).trim();

/** A bundle must run away from node_modules. Node stands in for a browser here; test/browser has a real one. */
function checkBundles(folder) {
  for (const [platform, format, extension] of [
    ['node', 'cjs', 'cjs'],
    ['node', 'esm', 'mjs'],
    ['browser', 'esm', 'mjs'],
  ]) {
    const outfile = path.join(folder, `../${platform}.${extension}`);
    const { warnings } = buildSync({
      entryPoints: [path.join(folder, 'use.mjs')],
      bundle: true,
      platform,
      format,
      outfile,
    });
    assert.deepEqual(warnings, []);
    assert.equal(run(path.dirname(outfile), process.execPath, outfile), '[1,2] 2');
  }
}

function checkCommand(cwd) {
  const flintframe = (args, input) =>
    execFileSync(path.join(cwd, 'node_modules/.bin/flintframe'), args, { cwd, input, encoding: 'utf8' }).trim();
  assert.equal(flintframe(['--version']), JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'))).version);
  flintframe(['flatten', '-', '--output', 'flat.parquet'], '{"a": {"b": [1, 2]}}');
  assert.equal(flintframe(['sql', '--view', 'flat.parquet', '-f', 'csv', 'SELECT sum(a_b) AS n FROM flat']), 'n\n3');
  assert.equal(flintframe([], 'spark.range(3).count()'), '3');
}

function checkInstall(folder, source) {
  fs.mkdirSync(folder);
  for (const [name, text] of Object.entries({ ...SCRIPTS, 'package.json': '{}' })) {
    fs.writeFileSync(path.join(folder, name), text);
  }
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', source);
  for (const script of ['use.mjs', 'use.cjs']) {
    assert.equal(run(folder, process.execPath, '--disallow-code-generation-from-strings', script), '[1,2] 2');
  }
  checkBundles(folder);
  checkCommand(folder);
  const compiler = path.join(ROOT, 'node_modules/typescript/bin/tsc');
  run(
    folder,
    process.execPath,
    compiler,
    ...'--noEmit --declaration --strict --module nodenext --types node use.mts'.split(' '),
  );
  console.log(`The package installs, runs, bundles and type-checks from ${path.basename(folder)}.`);
}

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'flintframe-package-'));
try {
  const tarball = run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', scratch).split('\n').at(-1);
  checkInstall(path.join(scratch, 'tarball'), path.join(scratch, tarball));
  checkInstall(path.join(scratch, 'git'), `git+${pathToFileURL(ROOT)}#${run(ROOT, 'git', 'rev-parse', 'HEAD')}`);
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
