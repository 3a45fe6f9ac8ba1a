// usage: npm run record -- [--all] [--print] [FILE or FOLDER …]
// Asks real Spark for the answers that are missing (with --all, for every answer) and stores them beside the cases.
import fs from 'node:fs';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { findCaseFiles, NAMES_FILE, readAnswers, readCases, writeAnswers } from '../harness/case-file.js';
import { hasMarkedArguments, usualColumnAnswer } from '../harness/marked-arguments.js';
import { observe, observeWithColumns } from '../harness/observe.js';
import { startSpark } from './recorder/spark-engine.js';

const { values: options, positionals: paths } = parseArgs({
  allowPositionals: true,
  options: { all: { type: 'boolean' }, print: { type: 'boolean' } },
});

/** How the column form departs from the usual. It goes without its row of nulls where that row is an error. */
async function columnDepartures(engine, testCase, literal) {
  let answer = await observeWithColumns(engine, testCase, true);
  const withNulls = !answer.error || answer.error === literal.error;
  if (!withNulls) answer = await observeWithColumns(engine, testCase, false);
  const nullRow = literal.rows?.length === 1 && answer.rows?.[1]?.some((value) => value !== null) && answer.rows[1];
  const form = withNulls ? { ...(nullRow && { nullRow }) } : { withNulls };
  const usual = usualColumnAnswer(literal, form);
  const departures = Object.entries(answer).filter(([key, value]) => !isDeepStrictEqual(value, usual[key]));
  return { ...form, ...Object.fromEntries(departures) };
}

async function recordCase(engine, testCase) {
  const answer = await observe(engine, testCase);
  const asColumns = hasMarkedArguments(testCase) ? await columnDepartures(engine, testCase, answer) : {};
  if (Object.keys(asColumns).length) answer.asColumns = asColumns;
  // An error is often a slip in the case, so each one is shown.
  if (answer.error) console.log(`${testCase.place}  ${answer.message.split('\n')[0].slice(0, 170)}`);
  else if (asColumns.error) console.log(`${testCase.place}  as columns only: ${asColumns.error}`);
  if (options.print && !answer.error) console.log(`${testCase.place}  ${JSON.stringify(answer)}`);
  return answer;
}

let spark;
for (const file of findCaseFiles(paths)) {
  const cases = readCases(file);
  const known = options.all ? new Map() : readAnswers(file);
  const missing = cases.filter(({ id }) => !known.has(id));
  if (missing.length) {
    const engine = await (spark ??= startSpark()).newSession();
    for (const testCase of cases.slice(0, cases.indexOf(missing.at(-1)) + 1)) {
      if (known.has(testCase.id) && !testCase.isSetUp) continue;
      const answer = await recordCase(engine, testCase);
      if (answer.error !== 'CRASH') known.set(testCase.id, answer);
      else {
        process.exitCode = 1;
        if (testCase.isSetUp) break;
      }
    }
    console.log(`${file}: asked for ${missing.length} of ${cases.length} answers`);
  }
  writeAnswers(file, new Map(cases.filter(({ id }) => known.has(id)).map(({ id }) => [id, known.get(id)])));
}
if (!fs.existsSync(NAMES_FILE) || (options.all && !paths.length)) {
  const engine = await (spark ??= startSpark()).newSession();
  fs.writeFileSync(NAMES_FILE, `${JSON.stringify(await engine.functionNames(), null, 2)}\n`);
}
spark?.stop();
