// Folders, and what is read of them. The files hold v = 1, 2, … and were changed on that day of January 2020.
import fs from 'node:fs';
import path from 'node:path';
import { folderWith } from './support.js';

const CONFLICT = 'CONFLICTING_DIRECTORY_STRUCTURES';

/** The entries (`name!` is empty, `a->b` a link), the paths, the options, and the rows or the condition. Spark agrees. */
export const LAYOUTS = [
  ['a sub/b', '', {}, '1'],
  ['sub/b', '', {}, 'UNABLE_TO_INFER_SCHEMA'],
  ['k=1/a k=2/batch/b k=2/x/y/c', '', {}, '1,1 2,2 3,2'],
  ['top/k=1/a top/k=2/b', '', {}, '1,1 2,2'],
  ['k=1/x/j=2/a', '', {}, '1,2'],
  ['a k=1/b', '', {}, '2,1'],
  ['x/k=1/a y/k=2/b', '', {}, CONFLICT],
  ['k=1/a sub/b', '', {}, CONFLICT],
  ['k=1/a x/k=2/b', '', {}, CONFLICT],
  ['x/k=1/a y/b', ['/x', '/y'], {}, CONFLICT],
  ['k=1/j=1/a k=2/b', '', {}, 'CONFLICTING_PARTITION_COLUMN_NAMES'],
  ['k=1/k=2/a', '', {}, 'COLUMN_ALREADY_EXISTS'],
  ['k=1/x/a', '/k=1', { basePath: '' }, '1,1'],
  ['k=1/a k=2/x/b', '', { recursiveFileLookup: true }, '1 2'],

  ['k=1/a k=1/_temporary/0/b _temporary/k=2/c .k=3/d', '', {}, '1,1'],
  ['_k=1/a', '', {}, '1,1'],
  ['a b._COPYING_ _metadata', '', {}, '1'],
  ['k=1/a k=1_$folder$!', '', {}, '1,1'],
  ['k=1/a k=x/b!', '', {}, '1,"1"'],
  ['a!', '', { format: 'text' }, ''],
  ['a!', '', { format: 'parquet', schema: 'v int' }, ''],

  ['a l->a', '', {}, '1 1'],
  ['a l->nowhere loop->loop', '', {}, '1'],
  ['k=1/a k=2->k=1', '', {}, '1,1 1,2'],

  ['a', ['/a', '/a'], {}, '1 1'],
  ['k=1/a', ['', ''], {}, '1,1'],
  ['d/a', ['', '/d'], { recursiveFileLookup: true }, '1'],
  ['a', ['/a', '/n*'], {}, 'PATH_NOT_FOUND'],

  ['a _b .c', '/*', {}, '1'],
  ['_d/a e/b', '/*/*', {}, '1 2'],
  ['a[1] a1', '/a\\[1\\]', {}, '1'],
  ['a* ab', '/a\\*', {}, '1'],
  ['a{x} ax', '/a\\{x\\}', {}, '1'],
  ['a,b c b', '/{a\\,b,c}', {}, '1 2'],
  ['a b ab c', '/{a,{b,ab},z}', {}, '1 2 3'],
  ['x/a y/b y/a', '/{x/a,y/b}', {}, '1 2'],
  ['a - c', '/[a-]', {}, '1 2'],
  ['a b c', '/[!a-b]', {}, '3'],
  ['a ] b', '/[\\]a]', {}, '1 2'],
  ['é😀 ab abc', '/??', {}, '1 2'],
  ['k=1/a k=2/b', '/k=*', {}, '1 2'],
  ['k=1/a k=2/b', '/*/*', { basePath: '' }, '1,1 2,2'],

  ['a.json b.txt c.csv', '', { pathGlobFilter: '*.{json,txt}' }, '1 2'],
  ['a[1] a1', '', { pathGlobFilter: 'a\\[1\\]' }, '1'],
  ['k=1/a.json k=x/b.txt', '', { pathGlobFilter: '*.json' }, '1,"1"'],
  ['a b c', '', { modifiedAfter: '2020-01-02T00:00:00' }, '3'],
  ['a b c', '', { modifiedBefore: '2020-01-02T01:00:00' }, '1 2'],
  ['a b c', '', { modifiedBefore: '2020-01-02T01:00:00', timeZone: '+02:00' }, '1'],
  ['k=2020-01-01%2001%3A02%3A03/a', '', { timeZone: '+02:00' }, '1,"2019-12-31T23:02:03.000Z"'],
];

export function layoutFolder(entries) {
  const names = entries.split(' ');
  const entryOf = ([name, link], i) => [
    name.replace(/!$/, ''),
    link ? { link } : name.endsWith('!') ? '' : `{"v":${i + 1}}\n`,
  ];
  const root = folderWith(Object.fromEntries(names.map((name, i) => entryOf(name.split('->'), i))));
  names.forEach((name, i) => {
    const time = new Date(Date.UTC(2020, 0, i + 1));
    if (!/!$|->/.test(name)) fs.utimesSync(path.join(root, name), time, time);
  });
  return root;
}

/** The sorted rows as text, or the condition of the error. */
export function outcomeOf(spark, entries, paths, { basePath, ...options }) {
  const root = layoutFolder(entries);
  const locations = [paths].flat().map((each) => root + each);
  try {
    const df = spark.read.load(locations, {
      format: 'json',
      basePath: basePath === undefined ? basePath : root + basePath,
      ...options,
    });
    return df
      .collect()
      .map((row) => JSON.stringify([...row]).slice(1, -1))
      .sort()
      .join(' ');
  } catch (error) {
    return error.condition;
  }
}
