// Finds the code samples of the README and the manual.
import fs from 'node:fs';
import path from 'node:path';

export const ROOT = path.resolve(import.meta.dirname, '../..');
export const PAGES = [
  'README.md',
  ...fs.readdirSync(path.join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? [`docs/${name}`] : [])),
];

const BLOCK = /^```(js|ts|sh)( cluster)?\n([^]*?)^```\n(?:\n```text\n([^]*?)^```)?/gm;

/** A page's scripts and commands. Each has `blocks` of `code`, with the `output` that the page shows for it. */
export function samplesOf(page) {
  const samples = [];
  for (const [, language, cluster, code, output] of fs.readFileSync(path.join(ROOT, page), 'utf8').matchAll(BLOCK)) {
    const continues = language !== 'sh' && !code.startsWith('import');
    const script = continues && samples.findLast((sample) => sample.language !== 'sh');
    if (script) script.blocks.push({ code, output });
    else samples.push({ language, needsCluster: Boolean(cluster), blocks: [{ code, output }] });
  }
  return samples;
}
