import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { CASES_FOLDER, findCaseFiles, readCases } from './harness/case-file.js';
import { isSkipped, replay } from './harness/replay.js';

for (const file of findCaseFiles()) {
  describe(path.relative(CASES_FOLDER, file), () => {
    // Later statements depend on earlier set-up, so a file is replayed whole even when one test is asked for.
    let results;
    for (const [index, { place, text, marks }] of readCases(file).entries()) {
      test.skipIf(isSkipped({ marks }))(
        `${place.split(':').at(-1)}: ${text.replace(/\s+/g, ' ').slice(0, 100)}`,
        async () => {
          expect((await (results ??= replay(file)))[index].failures).toEqual([]);
        },
      );
    }
  });
}
