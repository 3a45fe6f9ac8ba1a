// Runs the samples of the README and the manual. test/README.md says how they are written.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { transformSync } from 'esbuild';
import { ESLint } from 'eslint';
import { describe, expect, onTestFinished, test } from 'vitest';
import { PAGES, ROOT, samplesOf } from './harness/samples.js';
import { generatedPages } from './tools/manual.js';

const { SPARK_REMOTE, ...ENVIRONMENT } = process.env;
const { bin, scripts } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
/** Printed after each block, to tell its output from the next one's. */
const END = '\u241e';

const textOf = (page) => fs.readFileSync(path.join(ROOT, page), 'utf8');

/** A folder with the package, the orders, and each other file of docs/examples that the page names. */
function projectFolder(page) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'flintframe-docs-'));
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  fs.mkdirSync(path.join(folder, 'node_modules'));
  fs.symlinkSync(ROOT, path.join(folder, 'node_modules/flintframe'), 'junction');
  const named = textOf(page).match(/(?<=examples\/)[\w-]+\.(jsonl?|csv|log)\b/g) ?? [];
  for (const name of ['orders.jsonl', ...named])
    fs.copyFileSync(path.join(ROOT, 'docs/examples', name), path.join(folder, name));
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
  const isOwnFile = (line) =>
    /^node (--test )?\S+$/.test(line) && fs.existsSync(path.join(folder, line.split(' ').at(-1)));
  const ours = lines.filter((line) => line.includes('npx flintframe') || isOwnFile(line));
  const command = (line) =>
    line
      .replace(/^node /, `"${process.execPath}" `)
      .replaceAll('npx flintframe', `"${process.execPath}" "${path.join(ROOT, bin.flintframe)}"`);
  return [ours.map((line) => outputOf(command(line), folder)).join('')];
}

function run(sample, folder) {
  if (!sample.file) return sample.language === 'sh' ? runCommands(sample, folder) : runScript(sample, folder);
  fs.writeFileSync(path.join(folder, sample.file), sample.blocks[0].code);
  return [];
}

const tidy = (text) =>
  text
    .replace(/ +$/gm, '')
    .replace(/[\d.]+ ms\b/g, '… ms')
    .replace(/built at .*/g, 'built at …')
    .trim();

describe.each(PAGES)('%s', (page) => {
  const samples = samplesOf(page).filter(({ needsCluster }) => needsCluster === Boolean(SPARK_REMOTE));

  test.runIf(samples.length > 0)('its samples run, and print what it says', () => {
    const folder = projectFolder(page);
    for (const sample of samples) {
      const outputs = run(sample, folder);
      for (const [i, { code, output }] of sample.blocks.entries())
        if (output !== undefined) expect(tidy(outputs[i]), code).toBe(tidy(output));
    }
  });

  test('its links lead somewhere', () => {
    const file = path.join(ROOT, page);
    const links = [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)];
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

test('the README leads to every page', () => {
  expect(PAGES.slice(1).filter((page) => !textOf('README.md').includes(`](${page})`))).toEqual([]);
});

test('the tables of options and of functions are fresh (else run `npm run manual`)', () => {
  const pages = generatedPages();
  const formats = PAGES.filter((page) => page.startsWith('docs/formats/'));
  expect(pages.map(({ page }) => page)).toEqual(['docs/files.md', 'docs/functions.md', ...formats]);
  for (const { page, text, fresh } of pages) expect(text, page).toBe(fresh);
});

test.each([
  ['docs/tutorial.md', 'checkouts.jsonl'],
  ['docs/formats/csv.md', 'sales.csv'],
  ['docs/formats/text.md', 'server.log'],
])('%s shows %s as it is', (page, name) => {
  expect(textOf(page)).toContain(`\n${textOf(`docs/examples/${name}`)}\`\`\`\n`);
});

test("the manual's ESLint configuration catches JavaScript's logic on Columns", async () => {
  const page = 'docs/from-pyspark.md';
  const folder = projectFolder(page);
  const config = samplesOf(page).find(({ file }) => file === 'eslint.config.mjs');
  run(config, folder);
  fs.symlinkSync(
    path.join(ROOT, 'node_modules/typescript-eslint'),
    path.join(folder, 'node_modules/typescript-eslint'),
    'junction',
  );
  const lines = [
    "import { col } from 'flintframe/functions';",
    "const [a, b] = [col('n').gt(1), col('n').lt(5)];",
    'export const right = a.and(b).or(a.not());',
    'export const and = a && b;',
    'export const or = a || b;',
    'export const not = a.and(!b);',
  ];
  // The source has the package's types, and needs no build.
  const paths = { 'flintframe/functions': [path.join(ROOT, 'src/functions/index.ts')] };
  const compilerOptions = { strict: true, allowJs: true, module: 'nodenext', target: 'es2023', types: [], paths };
  const files = ['src/job.mts', 'src/script.mjs'];
  fs.mkdirSync(path.join(folder, 'src'));
  fs.writeFileSync(path.join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  for (const file of files) fs.writeFileSync(path.join(folder, file), lines.join('\n'));
  const results = await new ESLint({ cwd: folder }).lintFiles(files);
  expect(results).toHaveLength(files.length);
  for (const { messages } of results) {
    const linesOf = (rule) =>
      messages.filter(({ ruleId }) => ruleId === `@typescript-eslint/${rule}`).map(({ line }) => line);
    expect(linesOf('no-unnecessary-condition')).toEqual([4, 5]);
    expect(linesOf('strict-boolean-expressions')).toEqual([4, 5, 6]);
  }
});
