import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { RpcFailure } from '../../src/connect/thread/grpc/status.ts';
import { Patience } from '../../src/connect/thread/patience.ts';
import { retryInfo } from './mock-server.js';

beforeEach(() => {
  vi.useFakeTimers();
  vi.spyOn(Math, 'random').mockReturnValue(1);
});
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

/** The lengths of the next pauses, on a clock that is not real. */
async function pausesOf(patience, count, pause = () => patience.pause('no answer')) {
  const pauses = [];
  while (pauses.length < count) {
    const start = Date.now();
    await Promise.all([pause(), vi.runAllTimersAsync()]);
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

describe('a server that asks to be tried again', () => {
  const invitation = (delay) => new RpcFailure('RESOURCE_EXHAUSTED', 'Busy.', retryInfo(delay));

  test.for([
    ['its delay', { seconds: 30n, nanos: 5e8 }, [30_500, 30_500]],
    ['ten minutes at most', { seconds: 2n ** 62n }, [600_000, 600_000]],
    ['the usual pause if it names none', undefined, [50, 100]],
    ['the usual pause if its own is shorter', { seconds: -5n }, [50, 100]],
  ])('gets %s', async ([, delay, pauses]) => {
    const patience = new Patience('server:1', 1);
    expect(await pausesOf(patience, 2, () => patience.bear(invitation(delay)))).toEqual(pauses);
    expect(patience.isSpent).toBe(false);
  });

  test.for([
    [1, 15],
    [295, 30],
  ])('with a patience of %i seconds is heeded %i times, even if it shows life', async ([seconds, count]) => {
    const [patience, error] = [new Patience('server:1', seconds), invitation({ seconds: 10n })];
    await pausesOf(patience, count, () => (patience.renew(), patience.bear(error)));
    await expect(patience.bear(error)).rejects.toBe(error);
    patience.advance();
    expect(await pausesOf(patience, 1, () => patience.bear(error))).toEqual([10_000]);
  });
});
