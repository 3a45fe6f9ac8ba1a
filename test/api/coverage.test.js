import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { findCaseFiles } from '../harness/case-file.js';

const read = (file) => fs.readFileSync(path.resolve(import.meta.dirname, file), 'utf8');
const calls = [
  ...findCaseFiles().filter((file) => file.endsWith('.js')),
  'members.test.js',
  'asynchronous.test.js',
  'flatten.test.js',
  'relationalize.test.js',
  'profile.test.js',
  '../display/plot.test.js',
]
  .map(read)
  .join('\n');

/** The members of a file's classes that have a comment for users. */
const publicMembers = (source) =>
  Array.from(
    source.matchAll(/^ {2}\/\*\*(?! @internal)(?:(?!\*\/)[^])*\*\/\n {2}(?:get |async )?\*?(\w+)[(<]/gm),
    ([, name]) => name,
  );

test.each([
  ['api/dataframe/dataframe', ''],
  ['api/dataframe/actions', ''],
  ['api/dataframe/grouped-data', ''],
  ['api/session/catalog', 'catalog'],
  ['api/session/table-functions', 'tvf'],
  ['column/column', ''],
  ['column/window', ''],
])('each member in %s has a recorded case, or else a test', (file, owner) => {
  const members = publicMembers(read(`../../src/${file}.ts`));
  expect(members).not.toEqual([]);
  expect(members.filter((name) => !new RegExp(`${owner}\\.${name}\\b`).test(calls))).toEqual([]);
});
