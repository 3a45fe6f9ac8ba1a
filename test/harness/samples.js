// Finds the code samples of the README and the manual.
import fs from 'node:fs';
import path from 'node:path';

export const ROOT = path.resolve(import.meta.dirname, '../..');
export const PAGES = [
  'README.md',
  ...['docs', 'docs/formats'].flatMap((folder) =>
    fs.readdirSync(path.join(ROOT, folder)).flatMap((name) => (name.endsWith('.md') ? [`${folder}/${name}`] : [])),
  ),
];

const BLOCK = /^```(js|ts|sh)( cluster| file)?\n([^]*?)^```\n(?:\n```text\n([^]*?)^```)?/gm;

/**
 * A page's scripts and commands. Each has `blocks` of `code`, with the `output` that the page shows for it. A
 * block that is a `file` names it in its first line.
 */
export function samplesOf(page) {
  const samples = [];
  for (const [, language, mark, code, output] of fs.readFileSync(path.join(ROOT, page), 'utf8').matchAll(BLOCK)) {
    const file = mark === ' file' ? /^\/\/ (\S+)\n/.exec(code)[1] : undefined;
    const continues = language !== 'sh' && !file && !code.startsWith('import');
    const script = continues && samples.findLast((sample) => sample.language !== 'sh' && !sample.file);
    if (script) script.blocks.push({ code, output });
    else samples.push({ language, file, needsCluster: mark === ' cluster', blocks: [{ code, output }] });
  }
  return samples;
}
