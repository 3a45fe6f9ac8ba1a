// Programs written for a release keep working, and what it stored still opens. Never change a pinned file.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { SparkSession } from 'flintframe';
import { afterAll, describe, expect, test } from 'vitest';
import { commandLineOf } from '../../src/cli/command-line.js';
import { FILE_SQL, FILES, FOLDERS, KILLED } from './stored.js';
import { surfaceOf, unpacked } from './surface.js';

const RELEASES = ['f864d66'];
const spark = SparkSession.builder.create();
const offered = new Set(await surfaceOf(path.resolve(import.meta.dirname, '../..')));

const textsOf = (df, names) =>
  df
    .selectExpr(...names.map((name) => `string(${name})`))
    .collect()
    .map((row) => JSON.stringify([...row]))
    .sort();

function expectRowsOf(sql, read) {
  const expected = spark.sql(sql);
  expect(textsOf(read(expected.schema), expected.columns)).toEqual(textsOf(expected, expected.columns));
}

describe.each(RELEASES)('%s', (release) => {
  const pinned = (name) => fs.readFileSync(path.join(import.meta.dirname, release, name), 'utf8');
  const surface = unpacked(pinned('surface.txt'));
  const root = fs.mkdtempSync(path.join(os.tmpdir(), 'flintframe-released-'));
  afterAll(() => fs.rmSync(root, { recursive: true }));

  /** A fresh copy of one stored file or folder. A killed write's owner becomes a dead process of this machine. */
  function restored(name) {
    const home = fs.mkdtempSync(path.join(root, 'copy-'));
    for (const [entry, content] of Object.entries(JSON.parse(pinned('stored.json')))) {
      const place = path.join(home, entry);
      if (entry.split('/')[0] !== name) continue;
      if (content === null) fs.mkdirSync(place);
      else fs.writeFileSync(place, content, 'base64');
      if (path.basename(entry) !== 'owner') continue;
      fs.writeFileSync(place, JSON.stringify({ ...JSON.parse(atob(content)), host: os.hostname(), pid: process.pid }));
    }
    return path.join(home, name);
  }

  test('its names, members, arguments, settings, SQL functions and flags are all there', () => {
    expect(surface.filter((line) => !offered.has(line))).toEqual([]);
  });

  test('the command takes its flags', () => {
    const flags = surface.filter((line) => line.startsWith('command -')).flatMap((line) => line.match(/-[\w-]+/g));
    expect(flags).toContain('--siblings');
    for (const flag of flags)
      expect(() => commandLineOf([flag === '--view' ? 'sql' : 'flatten', flag, 'x'])).not.toThrow();
  });

  test.each(Object.entries(FOLDERS))('its folder %s reads back', (name, { format, sql, options }) => {
    const { header, sep, escape, encoding } = options;
    const hasSchema = format === 'parquet' || format === 'arrow' || format === 'text';
    expectRowsOf(sql, (schema) =>
      spark.read.load(restored(name), {
        format,
        header,
        sep,
        escape,
        encoding,
        schema: hasSchema ? undefined : schema,
      }),
    );
  });

  test.each(Object.entries(FILES))('its file %s reads back', (name, format) => {
    expectRowsOf(FILE_SQL, (schema) => spark.read.load(restored(name), { format, schema, header: true }));
  });

  test.each(Object.keys(KILLED))('its write that was killed (%s) is undone', (name) => {
    const [read, appended] = [restored(name), restored(name)].map((folder) => path.join(folder, 'out'));
    const ids = (target) => textsOf(spark.read.json(target), ['id']).map((text) => Number(JSON.parse(text)));
    expect(ids(read)).toEqual([0, 1, 2]);
    spark.sql('SELECT 7 id, 1 k').write.json(appended, { mode: 'append', partitionBy: 'k' });
    expect(ids(appended)).toEqual([0, 1, 2, 7]);
    expect(fs.readdirSync(path.dirname(appended))).toEqual(['out']);
  });
});
