import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';

const ROUND_TRIP = `
  const spark = SparkSession.builder.create();
  const bytes = tableToIPC(spark.createDataFrame([{ a: [1, null] }]).toArrow());
  console.log(JSON.stringify(spark.createDataFrame(tableFromIPC(bytes)).collect()));`;

test.each([
  ['module', "import { SparkSession } from 'flintframe'; import { tableFromIPC, tableToIPC } from 'apache-arrow';"],
  [
    'commonjs',
    "const { SparkSession } = require('flintframe'), { tableFromIPC, tableToIPC } = require('apache-arrow');",
  ],
])("a %s program's own apache-arrow can write what toArrow gives", (system, imports) => {
  const flags = ['--disallow-code-generation-from-strings', `--input-type=${system}`];
  const output = execFileSync(process.execPath, [...flags, '--eval', imports + ROUND_TRIP], { encoding: 'utf8' });
  expect(output).toBe('[{"a":[1,null]}]\n');
});
