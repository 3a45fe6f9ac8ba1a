// Runs random queries on several engines, and holds the others against the first.
import { differences } from '../harness/compare.js';
import { localEngine } from '../harness/local-engine.js';
import { observe } from '../harness/observe.js';
import { tableStatements } from './data.js';
import { joinTableStatements, randomJoin } from './joins.js';
import { randomQuery } from './queries.js';
import { randomRepeat, repeatTableStatements } from './repeats.js';

const VARIANTS = {
  'without the optimizer': { 'flintframe.optimizer.enabled': false },
  'with the defaults': {},
  'with every join ordered': { 'flintframe.optimizer.leastJoinCost': 1 },
  'spilling everything, on threads': {
    'flintframe.memoryBudget': 1,
    'spark.master': 'local[2]',
    'flintframe.threads.leastMilliseconds': 0,
    'flintframe.threads.leastSize': 1024,
    'flintframe.batchSize': 8,
  },
  'at batch size 3': { 'flintframe.batchSize': 3 },
};

const KINDS = {
  mixed: { tablesOf: tableStatements, queryOf: randomQuery },
  joins: { tablesOf: joinTableStatements, queryOf: randomJoin },
  repeats: { tablesOf: repeatTableStatements, queryOf: randomRepeat },
};

/** This many seeds in a row share their tables. */
export const SEEDS_PER_ROUND = 100;

/** Nullability is left out: Spark's depends on which of its rewrites have run. */
const matters = ({ aspect }) => aspect !== 'nullability';

/** The failures among `count` seeds from `first`, within one round. The judge is `spark` if given, else the first variant. */
export async function* failuresOf(first, count, spark, kind = 'mixed') {
  const { tablesOf, queryOf } = KINDS[kind];
  const local = Object.entries(VARIANTS).map(([name, settings]) => [name, localEngine(settings)]);
  const engines = spark ? [['in Spark', spark], ...local] : local;
  for (const text of tablesOf(Math.floor(first / SEEDS_PER_ROUND)))
    for (const [, engine] of engines) await engine.run('sql', text, true);
  const [[judgeName, judge], ...others] = engines;
  for (let seed = first; seed < first + count; seed++) {
    const query = queryOf(seed);
    const expected = await observe(judge, query);
    const found = expected.error ? [`${judgeName}: ${expected.message.slice(0, 300)}`] : [];
    for (const [name, engine] of others) {
      if (found.length) break;
      const departures = differences(expected, await observe(engine, query), query.marks).filter(matters);
      found.push(...departures.map(({ text }) => `${name}: ${text.replace('Spark', judgeName)}`));
    }
    if (found.length) yield `seed ${seed}: ${query.text}\n    ${found[0]}`;
  }
  for (const [, engine] of local) engine.stop();
}
