import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import path from 'node:path';
import { promisify } from 'node:util';
import { checkBundle } from '../support.js';

export async function check({ project }) {
  const webpack = promisify(createRequire(path.join(project, 'package.json'))('webpack'));
  const stats = await webpack({
    mode: 'production',
    target: 'node',
    context: project,
    entry: './bundled/node.mjs',
    output: { path: path.join(project, 'out') },
  });
  assert.ok(!stats.hasErrors() && !stats.hasWarnings(), stats.toString('errors-warnings'));
  await checkBundle(project, 'out/main.js');
}
