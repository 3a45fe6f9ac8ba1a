// Rewrites src/errors/sql-states.ts for the conditions that src/ names, with the states of the pinned Spark.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import * as prettier from 'prettier';
import { pythonWithSpark } from './pyspark.js';
import { raisedConditions, SOURCE_FOLDER, sourceText } from './source-files.js';

const PRINT_STATES = `
import glob, importlib.util, json, zipfile
home = importlib.util.find_spec('pyspark').submodule_search_locations[0]
jar = zipfile.ZipFile(glob.glob(home + '/jars/spark-common-utils_*.jar')[0])
conditions = {**json.load(open(home + '/errors/error-conditions.json')), **json.loads(jar.read('error/error-conditions.json'))}
conditions.update({f'{name}.{sub}': entry for name, parent in conditions.items() for sub, entry in parent.get('subClass', {}).items()})
print(json.dumps({name: entry.get('sqlState') for name, entry in conditions.items() if 'sqlState' in entry or '.' not in name}))`;

/** The standard's general state, for a condition that is ours or to which Spark gives none. */
function fittingState(condition, maker = 'argumentError') {
  if (/LIMIT|TOO_(DEEP|LARGE|LONG|MANY|BIG)|BUDGET/.test(condition)) return '54000';
  if (/SPILL/.test(condition)) return '58030';
  if (/NOT_IMPLEMENTED|UNSUPPORTED/.test(condition)) return '0A000';
  if (/analysis|parse/i.test(maker)) return '42000';
  return /argument/i.test(maker) ? '22023' : '22000';
}

const sparkStates = JSON.parse(execFileSync(pythonWithSpark(), ['-c', PRINT_STATES], { encoding: 'utf8' }));
const raised = raisedConditions();
const named = new Set([...sourceText().matchAll(/(?<=['`.])[A-Z_][A-Z\d_]+(?=['`.])/g)].flat());
const inSpark = Object.keys(sparkStates).filter((condition) => condition.split('.').every((part) => named.has(part)));

const conditionsByState = {};
for (const condition of [...new Set([...inSpark, ...raised.keys()])].sort()) {
  const state = sparkStates[condition] ?? fittingState(condition, raised.get(condition));
  (conditionsByState[state] ??= []).push(condition);
}

const wrapped = (words) => `${words.join(' ')} `.match(/\S.{0,103}(?= )/g).join('\n    ');
const entries = Object.keys(conditionsByState)
  .sort()
  .map((state) => `'${state}': \`${wrapped(conditionsByState[state])}\`,`);

const file = path.join(SOURCE_FOLDER, 'errors/sql-states.ts');
const text = fs.readFileSync(file, 'utf8').replace(/(?<== \{\n)[^]*?(?=\n\};)/, () => entries.join('\n'));
fs.writeFileSync(file, await prettier.format(text, { ...(await prettier.resolveConfig(file)), filepath: file }));
console.log(`Not in Spark: ${[...raised.keys()].filter((condition) => !(condition in sparkStates)).join(' ')}`);
