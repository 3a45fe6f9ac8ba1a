import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { ROOT, run } from '../support.js';

export function check({ bare }) {
  const flintframe = (args, input) => run(bare, ['node_modules/.bin/flintframe', ...args], { input }).stdout;
  assert.equal(flintframe(['--version']), JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'))).version);
  flintframe(['flatten', '-', '--overwrite', '--output', 'flat.parquet'], '{"a": {"b": [1, 2]}}');
  assert.equal(flintframe(['sql', '--view', 'flat.parquet', '-f', 'csv', 'SELECT sum(a_b) AS n FROM flat']), 'n\n3');
  assert.equal(flintframe([], 'spark.range(3).count()'), '3');
}
