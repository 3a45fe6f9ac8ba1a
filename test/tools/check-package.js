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
console.log(JSON.stringify(df.collect().map((row) => row.get(0))), df.toArrow().numRows);`;
const IMPORTS = "import { SparkSession } from 'flintframe'; import { explode } from 'flintframe/functions';";
const REQUIRES = "const { SparkSession } = require('flintframe'), { explode } = require('flintframe/functions');";
const SCRIPTS = { 'use.mjs': IMPORTS + QUERY, 'use.cjs': REQUIRES + QUERY, 'use.mts': IMPORTS + QUERY };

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
  const compiler = path.join(ROOT, 'node_modules/typescript/bin/tsc');
  run(folder, process.execPath, compiler, '--noEmit', '--strict', '--module', 'nodenext', '--skipLibCheck', 'use.mts');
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
