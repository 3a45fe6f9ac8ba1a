import fs from 'node:fs';
import path from 'node:path';
import { functions, SparkSession } from 'flintframe';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { newFolder, runClient } from '../connect/client.js';
import { sends, startMock, WHOLE } from '../connect/mock-server.js';

const [DRAW, ERASE] = ['\x1b7\x1b[?7l\x1b[K', '\x1b[K'];
const newSession = (settings) => SparkSession.builder.config({ 'flintframe.batchSize': 100, ...settings }).create();
const spark = newSession({ 'spark.master': 'local[1]' });
const { isTTY } = process.stderr;

/** All that was written to either stream. */
let written;
/** The clock moves by this much each time that it is read. */
let step;

beforeEach(() => {
  let now = 0;
  [written, step] = [[], 100];
  vi.spyOn(performance, 'now').mockImplementation(() => (now += step));
  for (const stream of [process.stdout, process.stderr])
    vi.spyOn(stream, 'write').mockImplementation((text) => written.push(text) > 0);
  vi.stubEnv('TERM', 'xterm');
  process.stderr.isTTY = true;
});

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  process.stderr.isTTY = isTTY;
});

const linesIn = (texts) => texts.filter((text) => text.startsWith(DRAW)).map((text) => text.slice(DRAW.length, -7));
const percents = () => linesIn(written).flatMap((line) => /(\d+)%/.exec(line)?.slice(1).map(Number) ?? []);

/** Lines were drawn, and each was erased before anything else was written. */
function expectErased() {
  const followers = written.flatMap((text, i) => (text.startsWith(DRAW) ? [written[i + 1]] : []));
  expect(new Set(followers)).toEqual(new Set([ERASE]));
}

function expectRising() {
  expect(percents()).toEqual(percents().toSorted((a, b) => a - b));
  expect(new Set(percents()).size).toBeGreaterThan(1);
  expectErased();
}

test('a long action shows its share, rows and time, after a second', () => {
  expect(spark.range(4000).where('id % 2 = 0').count()).toBe(2000);
  expect(linesIn(written)[0]).toMatch(/^\[=* +\] \d+% {2}\d00 rows read {2}1\.0 s$/);
  expect(linesIn(written)).toContainEqual(expect.stringMatching(/^\[={10} {10}\] 50% {2}2,000 rows read/));
  expectRising();
});

const rare = () => spark.range(4000).where('id % 1000 = 999');

test.for([
  ['collect', () => spark.range(4000).collect()],
  ['toArrow', () => spark.range(4000).toArrow()],
  ['show', () => rare().show()],
  ['explain', () => rare().explain('analyze')],
  ['a write', (context) => rare().write.json(path.join(newFolder(context), 'out'))],
  ['a command', () => spark.sql('CREATE TABLE made AS SELECT * FROM range(4000)')],
  ['rows in memory', () => spark.createDataFrame(Array.from({ length: 4000 }, (_, id) => ({ id }))).collect()],
])('%s shows progress', ([, action], context) => {
  action(context);
  expectRising();
});

test.for([1, 2])('files tell their share on %i threads', (threads, context) => {
  const folder = newFolder(context);
  for (const name of 'abcd') fs.writeFileSync(path.join(folder, name), `{"a":"${'x'.repeat(999)}"}\n`.repeat(3000));
  const session = newSession({ 'spark.master': `local[${threads}]` });
  expect(session.read.schema('a string').json(folder).count()).toBe(12_000);
  expect(linesIn(written).at(-1)).toMatch(/% {2}1[12],\d{3} rows read/);
  expectRising();
});

test('the line is erased before an error', () => {
  expect(() => spark.range(4000).selectExpr('1 / (id - 3000)').collect()).toThrow('DIVIDE_BY_ZERO');
  expectErased();
});

test('what a function prints in the middle of a query is not garbled, and the streams are left as they were', () => {
  const { write } = process.stdout;
  const noisy = functions.udf((id) => (id % 500 === 0 && process.stdout.write('seen\n'), id), 'bigint');
  spark.range(4000).select(noisy('id')).collect();
  expect(written.filter((text) => text === 'seen\n')).toHaveLength(8);
  expect(process.stdout.write).toBe(write);
  expectErased();
});

test('no line is up while the caller holds a row', () => {
  const lastWritten = Array.from(rare().toLocalIterator(), () => written.at(-1));
  expect(lastWritten).toEqual([ERASE, ERASE, ERASE, ERASE]);
});

test.each([
  ['a quick action', () => void (step = 1)],
  ['a pipe', () => void (process.stderr.isTTY = undefined)],
  ['a dumb terminal', () => void vi.stubEnv('TERM', 'dumb')],
  ['the setting', () => newSession({ 'spark.ui.showConsoleProgress': false })],
])('%s means silence', (_, prepare) => {
  expect((prepare() ?? spark).range(4000).count()).toBe(4000);
  expect(written).toEqual([]);
});

test('an asynchronous action is silent, since other code runs meanwhile', async () => {
  expect(await rare().collectAsync()).toHaveLength(4);
  expect(written).toEqual([]);
});

test('a cluster tells its tasks', async (context) => {
  vi.restoreAllMocks();
  const stages = [{ num_tasks: 6n, num_completed_tasks: 2n }, { num_tasks: 2n }];
  const job = { response_id: 'progress', execution_progress: { stages } };
  const { url } = await startMock(context, { ExecutePlan: sends(job, ...WHOLE) });
  const { value } = await runClient(url, (spark) => {
    const texts = [];
    let now = 0;
    performance.now = () => (now += 1000);
    Object.assign(process.stderr, { isTTY: true, write: (text) => texts.push(text) });
    return { rows: spark.range(4).collect().length, texts };
  });
  written = value.texts;
  expect(value.rows).toBe(4);
  expect(linesIn(written)).toContainEqual(expect.stringContaining('25%  2 of 8 tasks'));
  expectErased();
});
