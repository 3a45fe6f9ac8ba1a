// A page that holds the package, bundled and minified as a user would.
import fs from 'node:fs';
import { buildSync } from 'esbuild';
import { openPage } from './support.js';

const ENTRY = `
import { SparkSession } from 'flintframe';
import * as F from 'flintframe/functions';
import { tableToIPC } from 'apache-arrow';
globalThis.scope = { SparkSession, F, tableToIPC, spark: SparkSession.builder.master('local[4]').getOrCreate() };`;

const bundle = buildSync({
  stdin: { contents: ENTRY, resolveDir: import.meta.dirname },
  bundle: true,
  minify: true,
  write: false,
});

export const { warnings } = bundle;

export const fixture = (name, folder = 'files') =>
  fs.readFileSync(new URL(`../${folder}/fixtures/${name}`, import.meta.url));

/** `inPage` and `failureOf` call a function with the page's `scope`, some bytes, and a value that JSON can carry. */
export function openLibrary(policy) {
  const html = `<!doctype html><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="${policy}">
<script src="main.js"></script>`;
  const tab = openPage(new Map(Object.entries({ 'index.html': html, 'main.js': bundle.outputFiles[0].text })));

  /** In a task of its own: the policy does not bind what a debugger is evaluating. */
  function inPage(work, bytes = [], value = null) {
    const call = `(${work})(scope, Uint8Array.from([${[...bytes]}]), ${JSON.stringify(value)})`;
    return tab.page.evaluate(`new Promise((resolve) => setTimeout(resolve)).then(() => ${call})`);
  }
  const failureOf = (work, ...rest) =>
    inPage(
      `(...all) => { try { (${work})(...all); } catch (error) { return error.name + ' ' + error.message; } }`,
      ...rest,
    );
  return { tab, inPage, failureOf };
}
