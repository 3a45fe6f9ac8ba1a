// Runs a notebook in Deno's Jupyter kernel against the packed package, and exports it. It needs Python 3.11 or later,
// and installs Deno and Jupyter in a temporary folder. A folder given as its argument is used instead, and kept.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const DENO = 'deno@2.9.6';
const KERNEL = { name: 'deno', display_name: 'Deno', language: 'typescript' };
const ROOT = path.resolve(import.meta.dirname, '../..');
const folder = path.resolve(process.argv[2] ?? fs.mkdtempSync(path.join(os.tmpdir(), 'flintframe-notebook-')));
const at = (name) => path.join(folder, name);
const env = {
  ...process.env,
  PATH: [at('venv/bin'), process.env.PATH].join(path.delimiter),
  DENO_DIR: at('deno'),
  DENO_NO_UPDATE_CHECK: '1',
  JUPYTER_CONFIG_DIR: at('jupyter'),
  JUPYTER_DATA_DIR: at('jupyter'),
  PIP_DISABLE_PIP_VERSION_CHECK: '1',
  SPARK_REMOTE: '',
};
const run = (command, ...args) =>
  execFileSync(command, args, {
    cwd: folder,
    env,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
    timeout: 600_000,
  }).trim();

/** A notebook's file holds a text whole, or as its lines. */
const joined = (text) => [text].flat().join('');

const prints = (stream, pattern) => (outputs) =>
  assert.match(joined(outputs.filter(({ name }) => name === stream).flatMap(({ text }) => text)), pattern);

const displays = (patterns) => (outputs) => {
  assert.equal(outputs.length, 1);
  for (const [type, pattern] of Object.entries(patterns)) assert.match(JSON.stringify(outputs[0].data[type]), pattern);
};

const CHARTS = {
  "items.plot.area('id', ['qty', 'price'])": 'price',
  "items.plot.bar('sku', 'qty', { title: 'Pieces <sold>' })": 'sold',
  "items.plot.barh('qty', 'sku')": 'pen',
  'items.plot.box()': 'qty',
  "items.plot.hist('price')": 'count',
  "items.plot.kde(0.5, 'price')": 'density',
  "items.plot.line('id', 'price')": 'price',
  "items.plot.pie('sku', 'qty')": '%',
  "items.plot.scatter('qty', 'price')": 'qty',
};

/** The source of each cell, and the check of its outputs. */
const CELLS = [
  [
    `import { SparkSession } from 'flintframe';
import { inline, sum } from 'flintframe/functions';

const spark = SparkSession.builder.getOrCreate();
const items = spark.read.json('orders.jsonl').select('id', inline('items'));`,
    (outputs) => assert.deepEqual(outputs, []),
  ],
  [
    "items.select('sku').show(1)",
    prints('stdout', /^\+---\+\n\|sku\|\n\+---\+\n\|pen\|\n\+---\+\nonly showing top 1 row\n/),
  ],
  ['items.printSchema()', prints('stdout', /^root\n \|-- id: long/)],
  ['items.explain()', prints('stdout', /^== Physical Plan ==\n[^]*Generate inline/)],
  ["console.log('a'); spark.range(0).show()", prints('stdout', /^a\n\+---\+\n[^]*\+\n\n$/)],
  [
    "spark.read.csv({ text: 'day\\n01/02/2024' }, { header: true, inferSchema: true })",
    prints('stderr', /^\[AMBIGUOUS_CSV_VALUES\] FlintframeWarning: .*\n$/),
  ],
  ['items', displays({ 'text/html': /<table>.*<td>pen<\/td>/, 'text/plain': /\|pen\|/ })],
  [
    "items.write.mode('overwrite').parquet('items');\nspark.read.parquet('items').agg(sum('id')).show()",
    prints('stdout', /\|sum\(id\)\|\n.*\n\| +\d\|/),
  ],
  ["items.select('skew')", ([{ evalue }]) => assert.match(evalue, /UNRESOLVED_COLUMN/)],
  ...Object.entries(CHARTS).map(([source, word]) => [
    source,
    displays({
      'application/vnd.vegalite.v5+json': /"values":\[\{/,
      'image/svg+xml': new RegExp(`<svg .*<text [^>]*>[^<]*${word}`),
    }),
  ]),
];

function install() {
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(at('package.json'), '{}');
  fs.copyFileSync(path.join(ROOT, 'docs/examples/orders.jsonl'), at('orders.jsonl'));
  const tarball = run('npm', 'pack', '--silent', ROOT).split('\n').at(-1);
  run('npm', 'install', '--no-audit', '--no-fund', '--ignore-scripts', at(tarball), DENO);
  // Its first run puts the executable in place.
  run(process.execPath, at('node_modules/deno/bin.cjs'), '--version');
  run('python3', '-m', 'venv', 'venv');
  run('pip', 'install', '--quiet', '--requirement', path.join(import.meta.dirname, 'requirements.txt'));
  // `deno jupyter --install` would write this into the user's home.
  const argv = [at('node_modules/deno/deno'), 'jupyter', '--kernel', '--conn', '{connection_file}'];
  fs.mkdirSync(at('jupyter/kernels/deno'), { recursive: true });
  fs.writeFileSync(at('jupyter/kernels/deno/kernel.json'), JSON.stringify({ ...KERNEL, argv }));
}

function executedCells() {
  const cell = { cell_type: 'code', execution_count: null, metadata: {}, outputs: [] };
  const notebook = {
    nbformat: 4,
    nbformat_minor: 5,
    metadata: { kernelspec: KERNEL },
    cells: CELLS.map(([source], i) => ({ ...cell, id: `cell-${i}`, source })),
  };
  fs.writeFileSync(at('orders.ipynb'), JSON.stringify(notebook));
  run('python', path.join(import.meta.dirname, 'execute.py'), 'orders.ipynb');
  return JSON.parse(fs.readFileSync(at('orders.ipynb'), 'utf8')).cells;
}

try {
  install();
  for (const [i, { outputs }] of executedCells().entries()) {
    const [source, check] = CELLS[i];
    try {
      check(outputs);
    } catch (cause) {
      throw new Error(`${source}\ngave ${JSON.stringify(outputs).slice(0, 2000)}`, { cause });
    }
  }
  const page = run('jupyter', 'nbconvert', '--to', 'html', '--stdout', '--log-level=ERROR', 'orders.ipynb');
  assert.equal(page.match(/<img [^>]*src="data:image\/svg\+xml;base64,/g)?.length, Object.keys(CHARTS).length);
  console.log(`${CELLS.length} cells ran in Deno's kernel, and the exported page has every chart.`);
} finally {
  if (!process.argv[2]) fs.rmSync(folder, { recursive: true, force: true });
}
