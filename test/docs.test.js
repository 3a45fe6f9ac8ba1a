// Runs the samples of the README and the manual. test/README.md says how they are written.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { transformSync } from 'esbuild';
import { describe, expect, onTestFinished, test } from 'vitest';
import { PAGES, ROOT, samplesOf } from './harness/samples.js';

const { SPARK_REMOTE, ...ENVIRONMENT } = process.env;
const { bin, scripts } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
/** Printed after each block, to tell its output from the next one's. */
const END = '\u241e';

function projectFolder() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'flintframe-docs-'));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  fs.mkdirSync(path.join(folder, 'node_modules'));
  fs.symlinkSync(ROOT, path.join(folder, 'node_modules/flintframe'), 'junction');
  fs.copyFileSync(path.join(ROOT, 'docs/examples/orders.jsonl'), path.join(folder, 'orders.jsonl'));
  return folder;
}

function outputOf(command, cwd) {
  const { status, stdout, stderr } = spawnSync(command, {
    cwd,
    env: ENVIRONMENT,
    shell: true,
    encoding: 'utf8',
    input: '',
  });
  expect(status, `${command}\n${stderr}`).toBe(0);
  return stdout;
}

const onServer = (code) => code.replaceAll('sc://localhost:15002', SPARK_REMOTE);

function runScript({ blocks }, folder) {
  const code = blocks.map((block) => `${onServer(block.code)}\nconsole.log('${END}');\n`).join('');
  fs.writeFileSync(path.join(folder, 'sample.mjs'), transformSync(code, { loader: 'ts' }).code);
  return outputOf(`"${process.execPath}" sample.mjs`, folder).split(`${END}\n`);
}

function runCommands({ blocks: [{ code }] }, folder) {
  const lines = onServer(code).replaceAll('\\\n', '').split('\n');
  for (const [, name] of code.matchAll(/^npm (?:run )?([\w:-]+)/gm))
    expect([...Object.keys(scripts), 'install', 'pack']).toContain(name);
  const ours = lines.filter((line) => line.includes('npx flintframe'));
  const command = (line) =>
    line.replaceAll('npx flintframe', `"${process.execPath}" "${path.join(ROOT, bin.flintframe)}"`);
  return [ours.map((line) => outputOf(command(line), folder)).join('')];
}

const tidy = (text) =>
  text
    .replace(/ +$/gm, '')
    .replace(/[\d.]+ ms\b/g, '… ms')
    .trim();

describe.each(PAGES)('%s', (page) => {
  const samples = samplesOf(page).filter(({ needsCluster }) => needsCluster === Boolean(SPARK_REMOTE));

  test.runIf(samples.length > 0)('its samples run, and print what it says', () => {
    const folder = projectFolder();
    for (const sample of samples) {
      const outputs = sample.language === 'sh' ? runCommands(sample, folder) : runScript(sample, folder);
      for (const [i, { code, output }] of sample.blocks.entries())
        if (output !== undefined) expect(tidy(outputs[i]), code).toBe(tidy(output));
    }
  });

  test('its links lead somewhere', () => {
    const file = path.join(ROOT, page);
    const links = [...fs.readFileSync(file, 'utf8').matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)];
    const broken = links.filter(([, target, anchor]) => {
      const linked = target ? path.resolve(file, '..', target) : file;
      if (!fs.existsSync(linked) || !anchor) return !fs.existsSync(linked);
      const headings = fs.readFileSync(linked, 'utf8').match(/(?<=^#+ ).*/gm);
      return !headings.some(
        (heading) =>
          heading
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-') === anchor,
      );
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
