// Holds flintframe against the recorded answers of one case file.
import { readAnswers, readCases } from './case-file.js';
import { differences, unexpected } from './compare.js';
import { IS_REMOTE, localEngine } from './local-engine.js';
import { hasMarkedArguments, usualColumnAnswer } from './marked-arguments.js';
import { observe, observeWithColumns } from './observe.js';

/** A cluster has no use for our batch size. */
const BATCH_SIZES = IS_REMOTE ? [100_000] : [100_000, 17, 2];

/** At this one, even a few rows take the ways of many: scratch memory with its kernels, morsels, and sorted runs. */
const AS_IF_LARGE = { 17: { 'flintframe.threads.leastSize': 200, 'spark.master': 'local[1]' } };

export const isSkipped = ({ marks }) => IS_REMOTE && 'local' in marks;

async function differencesOf(engine, testCase, expected) {
  const found = differences(expected, await observe(engine, testCase), testCase.marks);
  if (!hasMarkedArguments(testCase)) return found;
  const departures = expected.asColumns ?? {};
  const usual = departures.types && expected.error ? {} : usualColumnAnswer(expected, departures);
  const actual = await observeWithColumns(engine, testCase, departures.withNulls ?? true);
  const asColumns = differences({ ...usual, ...departures }, actual, testCase.marks, expected.names);
  return [...found, ...asColumns.map(({ aspect, text }) => ({ aspect, text: `as columns, ${text}` }))];
}

/** The cases of a file, each with its `failures` at the first batch size that has any. A cluster gets no excuse from `@differs`. */
export async function replay(file) {
  const answers = readAnswers(file);
  const results = readCases(file).map((testCase) => ({ ...testCase, failures: [] }));
  for (const batchSize of BATCH_SIZES) {
    const engine = localEngine({ 'flintframe.batchSize': batchSize, ...AS_IF_LARGE[batchSize] });
    const prefix = batchSize === BATCH_SIZES[0] ? '' : `at batch size ${batchSize}, `;
    for (const result of results) {
      if (isSkipped(result)) continue;
      const expected = answers.get(result.id);
      const failures = expected
        ? unexpected(await differencesOf(engine, result, expected), IS_REMOTE ? {} : result.marks)
        : ['no recorded answer: run `npm run record`'];
      if (!result.failures.length) result.failures = failures.map((text) => prefix + text);
    }
    engine.stop();
  }
  return results;
}
