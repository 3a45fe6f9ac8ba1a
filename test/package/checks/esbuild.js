import assert from 'node:assert/strict';
import { checkBundle, tool } from '../support.js';

const BUILDS = [
  ['node.mjs', 'main.cjs', '--platform=node', '--format=cjs'],
  ['node.mjs', 'main.mjs', '--platform=node', '--format=esm', '--minify'],
  // Naming any condition turns off `module`, by which we know a bundler.
  ['node.mjs', 'main.cjs', '--platform=node', '--format=cjs', '--minify', '--conditions=production'],
  // Node stands in for a browser here; test/browser has a real one.
  ['browser.mjs', 'main.mjs', '--platform=browser', '--format=esm'],
];

export async function check({ project }) {
  for (const [entry, file, ...options] of BUILDS) {
    const args = [`bundled/${entry}`, '--bundle', `--outfile=out/${file}`, '--log-level=warning', ...options];
    assert.equal(tool(project, ['esbuild', ...args]).stderr, '');
    await checkBundle(project, `out/${file}`);
  }
}
