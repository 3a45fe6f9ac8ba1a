// A write that reports failure has changed nothing and holds no lock. One whose data is in place reports success.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { SparkSession } from 'flintframe';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { folderWith, noticed, rowsOf } from './support.js';

const spark = SparkSession.builder.create();
const rows = (from, to) => spark.range(from, to).selectExpr('id', 'id % 3 k');
const write = (df, target, options) => df.write.json(target, { partitionBy: 'k', ...options });
const ids = (target) => rowsOf(spark.read.json(target)).map(([id]) => id);
const treeOf = (root) => fs.readdirSync(root, { recursive: true }).sort();

const MODES = [
  [{ mode: 'overwrite' }, [3, 4]],
  [{ mode: 'append' }, [0, 1, 2, 3, 4]],
  [{ mode: 'overwrite', partitionOverwriteMode: 'dynamic' }, [2, 3, 4]],
];
const CHANGES = ['mkdirSync', 'writeFileSync', 'fsyncSync', 'chmodSync', 'renameSync', 'unlinkSync', 'rmSync'];

/** Runs `action` with the calls that change files failing where `fails` says. It tells how that went. */
function withFaults(fails, action) {
  let calls = 0;
  const spies = CHANGES.map((name) => {
    const real = fs[name];
    return vi.spyOn(fs, name).mockImplementation((...args) => {
      if (fails(calls++, name)) throw Object.assign(new Error('EIO: it broke'), { code: 'EIO', syscall: name });
      return real(...args);
    });
  });
  try {
    return { ...noticed(action), calls };
  } catch (error) {
    return { condition: error.condition ?? error.stack, calls };
  } finally {
    spies.forEach((spy) => spy.mockRestore());
  }
}

test.each(MODES)('whichever step of %o fails, the report is true', (options, expected) => {
  const outcomes = new Set();
  for (let step = 0, calls = 1; step < calls; step++) {
    const root = folderWith();
    write(rows(0, 3), `${root}/out`);
    const before = treeOf(root);
    const outcome = withFaults(
      (call) => call === step,
      () => write(rows(3, 5), `${root}/out`, options),
    );
    calls = outcome.condition ? step + 2 : outcome.calls;
    outcomes.add(outcome.condition);
    if (outcome.condition) expect(treeOf(root)).toEqual(before);
    else expect(ids(`${root}/out`)).toEqual(expected);
    write(rows(7, 8), `${root}/out`, { mode: 'overwrite' });
    expect(ids(`${root}/out`)).toEqual([7]);
  }
  expect(outcomes).toEqual(new Set(['TASK_WRITE_FAILED', undefined]));
});

test('old files that cannot be removed cost a warning, and no lock', () => {
  const out = `${folderWith()}/out`;
  write(rows(0, 3), out);
  const outcome = withFaults(
    (_, name) => name === 'rmSync',
    () => write(rows(3, 5), out, { mode: 'overwrite' }),
  );
  expect(outcome.codes).toEqual(['LEFTOVER_FILES']);
  write(rows(5, 6), out, { mode: 'append' });
  expect(ids(out)).toEqual([3, 4, 5]);
});

test('a commit that cannot be undone at once is undone by the next read', () => {
  const out = `${folderWith()}/out`;
  write(rows(0, 3), out);
  let renames = 0;
  const outcome = withFaults(
    (_, name) => name === 'renameSync' && ++renames > 3,
    () => write(rows(3, 5), out, { mode: 'overwrite' }),
  );
  expect(outcome.condition).toBe('TASK_WRITE_FAILED');
  expect(ids(out)).toEqual([0, 1, 2]);
});

test('a lock that cannot be read is not taken for abandoned, but a damaged one is', () => {
  const root = folderWith({ '.out.flintframe-write/owner': '{', '.out.flintframe-write/new/part': 'x' });
  const before = treeOf(root);
  const read = vi.spyOn(fs, 'readFileSync').mockImplementation(() => {
    throw Object.assign(new Error('EMFILE: too many open files'), { code: 'EMFILE', syscall: 'open' });
  });
  onTestFinished(() => read.mockRestore());
  expect(() => write(rows(0, 1), `${root}/out`)).toThrow('TASK_WRITE_FAILED');
  read.mockRestore();
  expect(treeOf(root)).toEqual(before);
  write(rows(0, 1), `${root}/out`);
  expect(ids(`${root}/out`)).toEqual([0]);
});

test('a failed write leaves none of the folders that it made', () => {
  const root = folderWith();
  expect(() => spark.range(1).selectExpr('1 / id x').write.json(`${root}/a/b/out`)).toThrow('DIVIDE_BY_ZERO');
  expect(treeOf(root)).toEqual([]);
});

test('an overwrite keeps the rights of the folder', () => {
  const out = `${folderWith({ 'out/': '' })}/out`;
  fs.chmodSync(out, 0o750);
  write(rows(0, 1), out, { mode: 'overwrite' });
  expect(fs.statSync(out).mode & 0o777).toBe(0o750);
});

describe('a link', () => {
  test.each(['run', 'run/old.json', 'nowhere'])('to %s is itself replaced by an overwrite', (link) => {
    const root = folderWith({ 'run/old.json': '{"id":9}', 'run/_delta_log/': '', latest: { link } });
    write(rows(0, 1), `${root}/latest/`, { mode: 'overwrite' });
    expect(fs.lstatSync(`${root}/latest`).isDirectory()).toBe(true);
    expect([ids(`${root}/latest`), treeOf(`${root}/run`)]).toEqual([[0], ['_delta_log', 'old.json']]);
    expect(fs.readdirSync(root).sort()).toEqual(['latest', 'run']);
  });

  test('inside the folder is removed, and not what it leads to', () => {
    const root = folderWith({ 'kept/a.json': '{}', 'out/k=0': { link: '../kept' } });
    write(rows(0, 1), `${root}/out`, { mode: 'overwrite' });
    expect(treeOf(`${root}/kept`)).toEqual(['a.json']);
  });

  test('is followed by an append', () => {
    const root = folderWith({ 'run/': '', latest: { link: 'run' } });
    write(rows(0, 1), `${root}/latest`, { mode: 'append' });
    expect(ids(`${root}/run`)).toEqual([0]);
  });
});

describe("a table's log", () => {
  test.each(['_delta_log', '_spark_metadata', 'deep/table/_delta_log'])('in %s is never overwritten', (log) => {
    const root = folderWith({ [`out/${log}/0`]: 'v1', 'out/k=0/a.json': '{}' });
    const before = treeOf(root);
    for (const partitionOverwriteMode of ['static', 'dynamic'])
      expect(() => write(rows(0, 1), `${root}/out`, { mode: 'overwrite', partitionOverwriteMode })).toThrow(
        'UNSUPPORTED_OVERWRITE.PATH',
      );
    expect(treeOf(root)).toEqual(before);
  });

  test.each([
    ['', 'append'],
    ['/k=0', 'overwrite'],
  ])('is not told of a write to out%s, but the user is', (end, mode) => {
    const root = folderWith({ 'out/_delta_log/0': '' });
    expect(noticed(() => write(rows(0, 1), `${root}/out${end}`, { mode })).codes).toEqual(['TABLE_LOG_IGNORED']);
  });
});

describe.each(MODES)('after %o was killed', (options) => {
  function killedAfter(renames, out) {
    write(rows(0, 3), out);
    const script = `import fs from 'node:fs'; import { SparkSession } from 'flintframe';
      const rename = fs.renameSync; let left = ${renames};
      fs.renameSync = (a, b) => { rename(a, b); if (--left === 0) process.kill(process.pid, 'SIGKILL'); };
      SparkSession.builder.create().range(3, 5).selectExpr('id', 'id % 3 k')
        .write.partitionBy('k').json(${JSON.stringify(out)}, ${JSON.stringify(options)});`;
    expect(spawnSync(process.execPath, ['--input-type=module', '-e', script]).signal).toBe('SIGKILL');
  }

  test.each([2, 3, 4])('at rename %i, a folder that another program refilled is left as it is', (renames) => {
    const root = folderWith();
    killedAfter(renames, `${root}/out`);
    write(rows(6, 9), `${root}/theirs`);
    fs.rmSync(`${root}/out`, { recursive: true, force: true });
    fs.renameSync(`${root}/theirs`, `${root}/out`);
    const { value, text } = noticed(() => ids(`${root}/out`));
    expect(value).toEqual([6, 7, 8]);
    if (renames > 2 && options.mode === 'overwrite') {
      const kept = /kept in (.*)\.$/.exec(text)[1];
      expect(treeOf(path.join(kept, 'old-0')).some((name) => name.includes('part-'))).toBe(true);
    }
    write(rows(9, 10), `${root}/out`, { mode: 'append' });
    expect(ids(`${root}/out`)).toEqual([6, 7, 8, 9]);
  });
});

test("on Windows, partitions' names avoid what it forbids", () => {
  const out = `${folderWith()}/out`;
  const df = spark.sql("SELECT 1 id, 'a b<c>|d.' AS `k k`");
  const { platform } = process;
  onTestFinished(() => Object.defineProperty(process, 'platform', { value: platform }));
  Object.defineProperty(process, 'platform', { value: 'win32' });
  df.write.partitionBy('k k').json(out);
  expect(fs.readdirSync(out).sort()).toEqual(['_SUCCESS', 'k%20k=a%20b%3Cc%3E%7Cd%2E']);
  expect(rowsOf(spark.read.json(out))).toEqual(rowsOf(df));
});
