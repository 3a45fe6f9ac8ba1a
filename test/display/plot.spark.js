// Charts are made of ordinary queries, so a cluster gives the same ones.
import { SparkSession } from 'flintframe';
import { afterAll, expect, test, vi } from 'vitest';
import { testFigures } from './figures.js';

const remote = SparkSession.builder.create();
vi.stubEnv('SPARK_REMOTE', '');
const local = SparkSession.builder.create();
vi.unstubAllEnvs();
afterAll(() => remote.stop());

testFigures(remote);

test.each([
  ['area', 'name', ['n', 'v']],
  ['barh', 'n', 'name'],
  ['pie', 'name', 'n'],
  ['hist'],
  ['box'],
  ['kde', 1, 'nothing'],
])('%s is drawn as it is here', (kind, ...args) => {
  const query = `SELECT *, double(NULL) AS nothing FROM VALUES ('a', 1, 0.5D), (NULL, 2, double('NaN')), ('b', 6, -1D) t(name, n, v)`;
  const [here, there] = [local, remote].map((spark) => spark.sql(query).plot[kind](...args));
  expect(there.toJSON()).toEqual(here.toJSON());
});
