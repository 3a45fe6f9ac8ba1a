// The queue of runs, with a thread that is played here, so that each way through it is sure to be taken.
import { finished } from '../../src/plan/working.js';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { fileWriterOf } from '../../src/sources/write/encode.js';
import { FileEncoder } from '../../src/sources/write/file-encoder.js';
import { RunQueue } from '../../src/sources/write/run-queue.js';
import { parseDataType } from '../../src/sql/parse.js';
import * as pool from '../../src/threads/pool.js';
import { SharedCopier } from '../../src/threads/shared-copies.js';
import { helpWithTask } from '../../src/threads/tasks.js';
import { take } from '../../src/vector/gather.js';
import { selectionOf } from '../../src/vector/vector.js';
import { chunkOf, encodeChunks } from '../files/support.js';
import { settings } from '../json/support.js';

const thread = {};
beforeEach(() => void vi.spyOn(pool, 'poolThreads').mockReturnValue([thread]));
afterEach(() => vi.restoreAllMocks());

const { fields } = parseDataType('n int, s string, a array<struct<t: string>>');
const base = chunkOf(
  fields,
  Array.from({ length: 500 }, (_, i) => [i, i % 9 ? `é${i}`.repeat(100) : null, i % 7 ? [[`${i}`], null] : null]),
);
const chunks = Array.from({ length: 40 }, (_, round) => {
  const selection = selectionOf(
    Int32Array.from({ length: 1000 }, (_, i) => ((i * round) % 501) - 1),
    true,
  );
  return { length: 1000, columns: base.columns.map((vector) => take(vector, selection)) };
});

const claim = ({ control }) => Atomics.add(control, 0, 1);

function encodedWith(play, rows, options = {}) {
  let count = 0;
  Object.assign(thread, { died: false, isDead: () => thread.died, post: (message) => play(message, count++) });
  const encoding = { format: 'json', fields, options, settings: { ...settings, threads: 2 } };
  const [queue, pieces] = [new RunQueue(encoding), []];
  // As if the write were large already.
  for (let i = 0; i < 100; i++) queue.hasHelpFor(chunks[1]);
  const encoder = new FileEncoder(fileWriterOf(encoding), (bytes) => pieces.push(Buffer.from(bytes)), queue);
  for (const chunk of rows) finished(encoder.write(chunk));
  finished(encoder.close());
  queue.drain();
  return { bytes: Buffer.concat(pieces), count };
}

test.each([
  ['keeps up', helpWithTask],
  ['is busy after its first answers', (message, count) => count < 3 && helpWithTask(message)],
  ['answers now and then', (message, count) => (count % 3 === 0 || count > 8) && helpWithTask(message)],
  [
    'dies with a run in hand',
    (message, count) => (count < 3 ? helpWithTask(message) : (thread.died = claim(message) >= 0)),
  ],
])('the file is the same if the thread %s', (_, play) => {
  const { bytes, count } = encodedWith(play, chunks);
  expect(count).toBeGreaterThan(5);
  expect(bytes.equals(encodeChunks('json', fields, chunks))).toBe(true);
});

test("the thread's first error keeps its condition", () => {
  const bad = (text) => chunkOf(fields, [[1, text, null]]);
  const rows = [...chunks.slice(0, 4), bad('東'), ...chunks.slice(4, 8), bad('京')];
  const play = vi.fn(helpWithTask);
  expect(() => encodedWith(play, rows, { encoding: 'iso-8859-1' })).toThrow(/MALFORMED_CHARACTER_CODING.*'東'/);
  expect(play.mock.calls.at(-1)[0].inputs[0].chunks.map(({ length }) => length)).toContain(1);
});

test('rows so large that a run would have too few stay with the caller', () => {
  const countFor = (text) =>
    encodedWith(helpWithTask, Array(20).fill(chunkOf(fields, Array(100).fill([1, text, null]))), {
      compression: 'gzip',
    }).count;
  // The first message is the greeting.
  expect(countFor('a'.repeat(1000))).toBe(2);
  expect(countFor('a'.repeat(10_000))).toBe(1);
});

test("a shared copy of Node's Buffer is a plain array", () => {
  expect(new SharedCopier().copy(Buffer.of(1, 2))).toStrictEqual(Uint8Array.of(1, 2));
});
