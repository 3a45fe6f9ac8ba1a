import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { SparkSession } from 'flintframe';
import { folderWith, noticed } from '../io/support.js';
import { sourceFiles } from '../tools/source-files.js';

const spark = SparkSession.builder.create();
const [csv, json] = [{ text: 'a\n1' }, { text: '{"a": 1}' }];
const target = () => path.join(folderWith({}), 'out');

describe('an unknown option', () => {
  test.each([
    [
      () => spark.read.csv(csv, { heder: true }),
      'The csv reader has no option `heder`, and ignores it. The nearest is `header`.',
    ],
    [() => spark.read.option('separator', ';').csv(csv), 'The nearest is `sep`.'],
    [() => spark.read.load(json, { format: 'JSON', inferMap: true }), 'The nearest is `inferMaps`.'],
    [() => spark.read.json(spark.createDataFrame([json]), { multiline_: true }), 'The nearest is `multiLine`.'],
    [() => spark.read.json(json, { shema: 'a int' }), 'The nearest is `schema`.'],
    [() => spark.read.json(json, { inferSchema: true }), 'It is for csv.'],
    [() => spark.read.csv(csv, { quoteAll: true }), 'It is for writing.'],
    [() => spark.read.csv(csv, { locale: 'de' }), 'Only a cluster obeys the option `locale`'],
    [() => spark.range(1).write.parquet(target(), { partitonBy: 'id' }), 'The nearest is `partitionBy`.'],
    [() => spark.range(1).write.option('mode', 'overwrite').json(target()), 'Call mode() instead.'],
    [
      () => spark.range(1).write.format('csv').toText({ Hedaer: true }),
      '`Hedaer`, and ignores it. The nearest is `header`.',
    ],
    [() => spark.read.csv(csv, { mode: 'FAIL_FAST' }), "There is no mode 'FAIL_FAST', so it is taken as PERMISSIVE."],
    [
      () => spark.sql(`CREATE TEMPORARY VIEW v USING text OPTIONS (path '${import.meta.filename}', wholetxt 'true')`),
      'The nearest is `wholetext`.',
    ],
  ])('gives one warning: %#', (work, text) => {
    expect(noticed(work)).toMatchObject({ codes: ['UNKNOWN_OPTION'], text: expect.stringContaining(text) });
  });

  test('is told only once', () => {
    expect(noticed(() => [1, 2].map(() => spark.read.csv(csv, { once: 1 }))).codes).toHaveLength(1);
  });
});

test('known options give no warning, in any case', () => {
  const { codes } = noticed(() => {
    spark.read.csv(csv, {
      HEADER: true,
      inferschema: true,
      schema: 'a int',
      mode: 'failfast',
      compression: 'none',
      unset: null,
    });
    spark.range(1).write.option('path', target()).save(undefined, { format: 'csv', mode: 'append', header: true });
  });
  expect(codes).toEqual([]);
});

test('the types have exactly the options that the code reads', () => {
  const textOf = (pattern) =>
    sourceFiles()
      .filter((file) => pattern.test(file))
      .map((file) => fs.readFileSync(file, 'utf8'))
      .join('\n');
  const code = textOf(/src\/(formats\/(?!options\/)|sources|settings)/);
  const read = [...code.matchAll(/(?:Option\(options, |\bflag\()'(\w+)'/g)].map(([, name]) => name);
  const typed = new Set(textOf(/src\/formats\/options\//).match(/(?<=^ {2})\w+(?=\?:)/gm));
  expect(read.filter((name) => !typed.has(name))).toEqual([]);
  // The first is spelled in two parts, and the API takes the others itself.
  expect([...typed].filter((name) => !code.includes(`'${name}'`))).toEqual([
    'int96RebaseMode',
    'format',
    'partitionBy',
  ]);
});
