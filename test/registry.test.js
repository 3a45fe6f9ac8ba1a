// The functions that SQL knows and the functions that the package exports must be one library, and Spark's.
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { findFunction, functionNames } from '../src/expressions/registry.js';
import * as functions from '../src/functions/index.js';
import { NAMES_FILE } from './harness/case-file.js';
import { sourceText } from './tools/source-files.js';

/** Spark keeps these out of SHOW FUNCTIONS: they are syntax, or serve its DataFrame API alone. */
const UNLISTED_IN_SPARK = ['timestampadd', 'timestampdiff', 'try_cast'];
/** A JavaScript closure cannot be sent to Spark. */
const UNRECORDED = ['udf', 'udtf'];

const recorded = JSON.parse(fs.readFileSync(NAMES_FILE, 'utf8'));
const inPySpark = new Set(Object.keys(recorded.python));
const inSparkSql = new Set([...recorded.sql.split(' '), ...UNLISTED_IN_SPARK]);
const exported = Object.keys(functions);
const source = sourceText();

test("every export is one of PySpark's functions", () => {
  expect(exported.filter((name) => !inPySpark.has(name))).toEqual([]);
});

test('every definition is one that Spark knows', () => {
  expect(functionNames().filter((name) => !inSparkSql.has(name) && !inPySpark.has(name))).toEqual([]);
});

test('every definition that PySpark exports is exported', () => {
  const unexported = functionNames().filter((name) => inPySpark.has(name) && !exported.includes(name));
  expect(unexported).toEqual([]);
});

test('every export that Spark SQL knows is defined for SQL', () => {
  expect(exported.filter((name) => inSparkSql.has(name) && !findFunction(name))).toEqual([]);
});

test('every call that the API makes has a definition', () => {
  const called = [...source.matchAll(/\binvoke(?:Distinct)?\(\s*'([^']+)'/g)].map(([, name]) => name);
  expect(called.filter((name) => !findFunction(name))).toEqual([]);
});

test('every export is used in an example', () => {
  const used = new Set([...source.matchAll(/@example .*/g)].flatMap(([line]) => line.match(/\w+/g)));
  expect(exported.filter((name) => !used.has(name))).toEqual([]);
});

test('every function is called in a case that Spark has answered', () => {
  const cases = fs
    .readdirSync(path.dirname(NAMES_FILE), { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.answers'))
    .map((file) => fs.readFileSync(path.join(path.dirname(NAMES_FILE), file.replace(/\.answers$/, '')), 'utf8'));
  const called = new Set(
    cases
      .join()
      .toLowerCase()
      .match(/\w+(?=\s*\()/g),
  );
  const names = new Set([...exported, ...functionNames()].filter((name) => /^\w+$/.test(name)));
  expect([...names].filter((name) => !called.has(name.toLowerCase()) && !UNRECORDED.includes(name))).toEqual([]);
});
