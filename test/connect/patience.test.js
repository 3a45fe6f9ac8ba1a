import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { Patience } from '../../src/connect/thread/patience.ts';

beforeEach(() => {
  vi.useFakeTimers();
  vi.spyOn(Math, 'random').mockReturnValue(1);
});
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

/** The lengths of the next pauses, on a clock that is not real. */
async function pausesOf(patience, count) {
  const pauses = [];
  while (pauses.length < count) {
    const start = Date.now();
    await Promise.all([patience.pause('no answer'), vi.runAllTimersAsync()]);
    pauses.push(Date.now() - start);
  }
  return pauses;
}

test('pauses double up to a limit, until the patience is spent', async () => {
  const patience = new Patience('server:1', 6);
  expect(await pausesOf(patience, 8)).toEqual([50, 100, 200, 400, 800, 1600, 2000, 2000]);
  await expect(patience.pause('no answer')).rejects.toMatchObject({ condition: 'CONNECT_SERVER_UNREACHABLE' });
});

test('a sign of life starts the count again', async () => {
  const patience = new Patience('server:1', 1);
  await pausesOf(patience, 5);
  expect(patience.isSpent).toBe(true);
  patience.renew();
  expect(await pausesOf(patience, 2)).toEqual([50, 100]);
});
