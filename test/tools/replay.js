// usage: npm run replay [FILE or FOLDER …]    Replays cases without the test runner, and prints only what differs.
import { findCaseFiles } from '../harness/case-file.js';
import { replay } from '../harness/replay.js';

let [passed, failed] = [0, 0];
for (const file of findCaseFiles(process.argv.slice(2))) {
  for (const { place, text, failures } of await replay(file)) {
    if (!failures.length) passed++;
    else {
      failed++;
      console.log(
        `${place}  ${text.replace(/\s+/g, ' ').slice(0, 160)}\n${failures.join('\n').replace(/^/gm, '    ')}`,
      );
    }
  }
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed ? 1 : 0;
