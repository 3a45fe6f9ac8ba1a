// usage: npm run random-queries -- [--from SEED] [--count N] [--spark] [--kind mixed|joins|repeats]
// Holds flintframe against itself without the optimizer or, with --spark, against real Spark.
import { parseArgs } from 'node:util';
import { startSpark } from '../tools/recorder/spark-engine.js';
import { failuresOf, SEEDS_PER_ROUND } from './judge.js';

const { values: options } = parseArgs({
  options: {
    from: { type: 'string', default: '0' },
    count: { type: 'string', default: '1000' },
    kind: { type: 'string' },
    spark: { type: 'boolean' },
  },
});
const spark = options.spark ? startSpark() : undefined;
const end = Number(options.from) + Number(options.count);
let failed = 0;
for (let seed = Number(options.from); seed < end;) {
  const count = Math.min(end - seed, SEEDS_PER_ROUND - (seed % SEEDS_PER_ROUND));
  for await (const failure of failuresOf(seed, count, await spark?.newSession(), options.kind)) {
    failed++;
    console.log(failure);
  }
  seed += count;
  console.error(`up to seed ${seed - 1}: ${failed} failed`);
}
spark?.stop();
console.log(`${options.count - failed} agreed, ${failed} failed`);
process.exitCode = failed ? 1 : 0;
