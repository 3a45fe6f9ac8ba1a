// Asks the TypeScript compiler and its editor service about programs that use the package.
import path from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import * as flintframe from 'flintframe';
import { findCaseFiles, readAnswers, readCases } from '../harness/case-file.js';
import { SOURCE_FOLDER } from '../tools/source-files.js';
import { PAGES, samplesOf } from '../harness/samples.js';

const here = (name) => path.join(import.meta.dirname, name).replaceAll(path.sep, '/');
const OPTIONS = {
  strict: true,
  target: ts.ScriptTarget.ES2023,
  lib: ['lib.es2024.d.ts', 'lib.dom.d.ts'],
  module: ts.ModuleKind.NodeNext,
  types: ['node'],
  paths: {
    flintframe: [path.join(SOURCE_FOLDER, 'index.ts')],
    'flintframe/*': [path.join(SOURCE_FOLDER, '*/index.ts')],
  },
};

const PRELUDE = `import * as flintframe from 'flintframe';
const { ${Object.keys(flintframe)} } = flintframe;
const F = functions;
const { ${Object.keys(flintframe.functions).filter((name) => name !== 'typeof')} } = F;
const spark = SparkSession.builder.create();
declare function file(name: string, text: string): string;
declare function fixture(name: string): string;
`;
const PEOPLE = `${PRELUDE}const people = spark.createDataFrame([{ name: 'Ann', tags: ['a'] }]);\n`;

const STEPS = [
  (i) => `.withColumn('c${i}', col('n').plus(${i}))`,
  (i) => `.select('*', explode('tags').alias('t${i}'))`,
  (i) => `.drop('t${i - 1}')`,
  (i) => `.join(spark.createDataFrame([{ n: 1, j${i}: 'x' }]), 'n', 'left')`,
  (i) => `.withColumnRenamed('c${i - 4}', 'r${i}')`,
];
const chain = (length) => `${PEOPLE}
const [row] = people.withColumn('n', lit(1))${Array.from({ length }, (_, i) => STEPS[i % STEPS.length](i)).join('\n')}.collect();
export const kept: [string, number, string | null] = [row.name, row.r${length - 1}, row.j3];
// @ts-expect-error
row.t1;`;

const COMPLETED = [
  "people.select('|')",
  "people.groupBy('|')",
  "people.drop('|')",
  "people.select('name', '|')",
  "people.join(people, '|')",
  "people.withColumnRenamed('|')",
  "people.col('|')",
  "people.orderBy('|')",
  'people.collect()[0].|',
];

/** The statements that Spark has accepted, each in a block with those that set it up. */
function acceptedCalls(file) {
  const answers = readAnswers(file);
  const accepted = readCases(file).filter(({ id }) => !answers.get(id)?.error);
  return `${PRELUDE}{\n${accepted.map(({ text }) => `${text};`).join('\n')}\n}`;
}
const caseFiles = findCaseFiles().filter((file) => file.endsWith('.js'));

const docSamples = PAGES.flatMap(samplesOf)
  .filter(({ language }) => language === 'ts')
  .map(({ blocks }, i) => [here(`doc-sample-${i}.ts`), blocks.map(({ code }) => code).join('')]);

const scripts = new Map([
  ...docSamples,
  [here('chain.ts'), chain(50)],
  [here('long-chain.ts'), chain(150)],
  ...COMPLETED.map((code, i) => [here(`completion-${i}.ts`), PEOPLE + code.replace('|', '')]),
  ...caseFiles.map((file) => [`${file.replaceAll(path.sep, '/')}.ts`, acceptedCalls(file)]),
]);
const readFile = (name) => scripts.get(name) ?? ts.sys.readFile(name);
const service = ts.createLanguageService({
  getScriptFileNames: () => [here('columns.ts'), here('pyspark-style.ts'), ...scripts.keys()],
  getScriptVersion: () => '1',
  getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(readFile(name) ?? ''),
  getCurrentDirectory: ts.sys.getCurrentDirectory,
  getCompilationSettings: () => OPTIONS,
  getDefaultLibFileName: ts.getDefaultLibFilePath,
  fileExists: (name) => scripts.has(name) || ts.sys.fileExists(name),
  readFile,
});

const errorsIn = (name) =>
  [...service.getSyntacticDiagnostics(name), ...service.getSemanticDiagnostics(name)].map(
    ({ file, start, messageText }) => {
      const { line } = file.getLineAndCharacterOfPosition(start);
      return `${file.text.split('\n')[line].trim()}\n${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
    },
  );

test('column types follow a query', () => expect(errorsIn(here('columns.ts'))).toEqual([]));
test('code in the manner of PySpark compiles', () => expect(errorsIn(here('pyspark-style.ts'))).toEqual([]));

test.each(caseFiles.map((file) => path.relative('', file)))('the calls that Spark accepts in %s compile', (file) => {
  expect(errorsIn(`${path.resolve(file).replaceAll(path.sep, '/')}.ts`)).toEqual([]);
});

test("the manual's TypeScript compiles", () => expect(docSamples.flatMap(([name]) => errorsIn(name))).toEqual([]));

test('a chain of fifty calls keeps its types, for little work', () => {
  const before = service.getProgram().getInstantiationCount();
  expect(errorsIn(here('chain.ts'))).toEqual([]);
  // The compiler gives up at five million for one expression.
  expect(service.getProgram().getInstantiationCount() - before).toBeLessThan(100_000);
});

test('a far longer chain does not exhaust the compiler', () => expect(errorsIn(here('long-chain.ts'))).toEqual([]));

test.each(COMPLETED)('an editor completes %s', (code) => {
  const name = here(`completion-${COMPLETED.indexOf(code)}.ts`);
  const { entries } = service.getCompletionsAtPosition(name, PEOPLE.length + code.indexOf('|'), {});
  expect(entries.map((entry) => entry.name)).toEqual(expect.arrayContaining(['name', 'tags']));
});
