// Asks the TypeScript compiler and its editor service about programs that use the package.
import path from 'node:path';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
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
  "people.describe('|')",
  "people.dropDuplicates(['|'])",
  "people.cov('name', '|')",
  "people.groupBy().pivot('|')",
  "people.orderBy('|')",
  'people.collect()[0].|',
];

const COMPLETED_WORDS = {
  "people.join(people, 'name', '|')": ['left', 'left_anti', 'full_outer'],
  "people.join(people, { how: '|' })": ['inner', 'semi'],
  "people.lateralJoin(people, null, '|')": ['cross', 'left'],
  "people.hint('|')": ['broadcast'],
  "people.summary('|')": ['mean', '50%'],
  "people.dropna('|')": ['any', 'all'],
  "people.dropna({ subset: ['|'] })": ['name', 'tags'],
  "people.groupBy().sum('|')": ['name'],
  "col('a').cast('|')": ['int', 'timestamp'],
  "spark.read.csv('a', { | })": ['header', 'inferSchema', 'schema'],
  "spark.read.json('a', { mode: '|' })": ['FAILFAST', 'PERMISSIVE'],
  "spark.read.parquet('a', { | })": ['mergeSchema'],
  "spark.read.loadAsync('a', { | })": ['format', 'recordPath', 'signal'],
  "spark.read.option('|')": ['header', 'multiLine'],
  "spark.read.format('|')": ['csv', 'parquet'],
  "people.write.mode('|')": ['append', 'overwrite'],
  "people.write.json('a', '|')": ['append', 'overwrite'],
  "people.write.parquet('a', { | })": ['partitionBy', 'compression', 'mode'],
  "people.write.parquet('a', { compression: '|' })": ['zstd'],
  "people.write.csv('a', { mode: '|' })": ['ignore'],
  "people.write.file('a', { | })": ['header', 'format'],
  'people.toObjects()[0].|': ['name', 'tags'],
  "round('a', { | })": ['scale'],
  "lag('a', 1, { | })": ['default'],
  "split('a', { | })": ['pattern', 'limit'],
  'split({ | })': ['str', 'pattern', 'limit'],
  ...Object.fromEntries(COMPLETED.map((code) => [code, ['name', 'tags']])),
};
const COMPLETIONS = Object.keys(COMPLETED_WORDS);
const HOVERED =
  "F.round('a', { scale: 1 }); F.split('a', { pattern: ',' }); F.split({ str: 'a', pattern: ',' }); F.split;";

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
  [here('hovered.ts'), PRELUDE + HOVERED],
  [here('misspelt.ts'), `${PEOPLE}people.select('name', explode('tgas'));`],
  ...COMPLETIONS.map((code, i) => [here(`completion-${i}.ts`), PEOPLE + code.replace('|', '')]),
  ...caseFiles.map((file) => [`${file.replaceAll(path.sep, '/')}.ts`, acceptedCalls(file)]),
]);
const readFile = (name) => scripts.get(name) ?? ts.sys.readFile(name);
const documents = ts.createDocumentRegistry();
const serviceOver = (names) =>
  ts.createLanguageService(
    {
      getScriptFileNames: () => names,
      getScriptVersion: () => '1',
      getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(readFile(name) ?? ''),
      getCurrentDirectory: ts.sys.getCurrentDirectory,
      getCompilationSettings: () => OPTIONS,
      getDefaultLibFileName: ts.getDefaultLibFilePath,
      fileExists: (name) => scripts.has(name) || ts.sys.fileExists(name),
      readFile,
    },
    documents,
  );

// One file that opts in makes a whole program strict.
const optsIn = (name) => readFile(name).includes('strictColumns');
const files = [
  ...['columns', 'in-and-out', 'keywords', 'pyspark-style', 'strict'].map((name) => here(`${name}.ts`)),
  ...scripts.keys(),
];
const service = serviceOver(files.filter((name) => !optsIn(name)));
const strictService = serviceOver(files);

const errorsIn = (name, asked = optsIn(name) ? strictService : service) =>
  [...asked.getSyntacticDiagnostics(name), ...asked.getSemanticDiagnostics(name)].map(
    ({ file, start, messageText }) => {
      const { line } = file.getLineAndCharacterOfPosition(start);
      return `${file.text.split('\n')[line].trim()}\n${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
    },
  );

test('column types follow a query', () => expect(errorsIn(here('columns.ts'))).toEqual([]));
test('keywords are typed', () => expect(errorsIn(here('keywords.ts'))).toEqual([]));
test('options, streams and plain objects are typed', () => expect(errorsIn(here('in-and-out.ts'))).toEqual([]));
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

test.each(COMPLETIONS)('an editor completes %s', (code) => {
  const name = here(`completion-${COMPLETIONS.indexOf(code)}.ts`);
  for (const asked of [service, strictService]) {
    const { entries } = asked.getCompletionsAtPosition(name, PEOPLE.length + code.indexOf('|'), {});
    expect(entries.map((entry) => entry.name)).toEqual(expect.arrayContaining(COMPLETED_WORDS[code]));
  }
});

test("an editor shows a function's comment, however it is called", () => {
  for (const { index } of HOVERED.matchAll(/(?<=F\.)/g)) {
    const { documentation } = service.getQuickInfoAtPosition(here('hovered.ts'), PRELUDE.length + index);
    expect(ts.displayPartsToString(documentation)).toMatch(/^(Rounds|The pieces)/);
  }
});

describe('with strictColumns', () => {
  test.each(['strict', 'columns', 'in-and-out', 'keywords', 'long-chain'])('%s.ts compiles', (name) => {
    expect(errorsIn(here(`${name}.ts`), strictService)).toEqual([]);
  });

  test('the message names the column', () => {
    expect(errorsIn(here('misspelt.ts'), strictService)).toEqual([
      expect.stringContaining('There is no column `tgas`'),
    ]);
    expect(errorsIn(here('misspelt.ts'))).toEqual([]);
  });
});

test('no call of a generator is left unrun, which would skip its work in silence', () => {
  const program = service.getProgram();
  const checker = program.getTypeChecker();
  const unrun = [];
  function visit(node) {
    const isBareCall = ts.isExpressionStatement(node) && ts.isCallExpression(node.expression);
    if (isBareCall && checker.getTypeAtLocation(node.expression).getNonNullableType().symbol?.name === 'Generator')
      unrun.push(node.getText());
    ts.forEachChild(node, visit);
  }
  const own = program.getSourceFiles().filter(({ fileName }) => path.resolve(fileName).startsWith(SOURCE_FOLDER));
  own.forEach(visit);
  expect([own.length > 500, unrun]).toEqual([true, []]);
});
