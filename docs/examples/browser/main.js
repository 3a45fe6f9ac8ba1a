// Run `npm run example:browser`, then open index.html.
import { SparkSession } from 'flintframe';
import { col, to_json } from 'flintframe/functions';
import { tableOf } from './table.js';

const MOST_ROWS = 200;
const MOST_COLUMNS = 100;
const TYPING_PAUSE_MILLISECONDS = 200;

const SAMPLE = `[
  {
    "id": 1,
    "customer": {"name": "Ann", "city": "Oslo"},
    "items": [{"sku": "pen", "qty": 2}, {"sku": "ink", "qty": 1}],
    "tags": ["new", "gift"]
  },
  {"id": 2, "customer": {"name": "Bo"}, "items": [{"sku": "pad", "qty": 5}]},
  {"id": 3, "customer": {"name": "Cy", "city": "Lima"}, "tags": ["gift"]}
]
`;

// In JSON, `id` and `ID` are two keys.
const spark = SparkSession.builder.config('spark.sql.caseSensitive', true).getOrCreate();
const form = document.querySelector('form');
const { json, separator, depth, siblings, paths, explode, positions } = form.elements;

/** Only the options that differ from flatten's defaults. */
function chosenOptions() {
  const options = {};
  const chosenPaths = paths.value
    .split(',')
    .map((path) => path.trim())
    .filter(Boolean);
  if (separator.value !== '_') options.separator = separator.value;
  if (depth.value !== '') options.depth = depth.valueAsNumber;
  if (!explode.checked) options.explode = false;
  else if (chosenPaths.length > 0) options.explode = chosenPaths;
  if (positions.checked) options.positions = true;
  if (siblings.value !== 'cross') options.siblings = siblings.value;
  return options;
}

const counted = (count, most, noun) =>
  count > most ? `the first ${most} ${noun}s` : `${count} ${noun}${count === 1 ? '' : 's'}`;

async function flattened(text, options, signal) {
  const flat = spark.read.json({ text }, { mode: 'FAILFAST' }).flatten(options);
  const columns = flat.dtypes.slice(0, MOST_COLUMNS);
  // A JSON key can hold any character, so the columns are picked by place. What is still nested is shown as JSON.
  const byPlace = flat.toDF(...flat.columns.map((_, i) => `c${i}`));
  const cells = columns.map(([, type], i) => (/^(array|map|struct)</.test(type) ? to_json(`c${i}`) : col(`c${i}`)));
  // Sibling arrays multiply, so the rows past the limit are never made, not even to count them.
  const rows = await byPlace
    .select(cells)
    .limit(MOST_ROWS + 1)
    .collectAsync({ signal });
  return {
    status: `${counted(rows.length, MOST_ROWS, 'row')}, ${counted(flat.columns.length, MOST_COLUMNS, 'column')}`,
    table: tableOf(columns, rows.slice(0, MOST_ROWS)),
  };
}

/** Fills the elements with these ids. A string goes in as text, never as HTML. */
function display(parts) {
  for (const id of ['status', 'call', 'error', 'table']) document.getElementById(id).replaceChildren(parts[id] ?? '');
}

/** `[CONDITION] A sentence.` reads better with the sentence first. */
const failure = ({ message }) => ({ error: message.replace(/^(\[\S+\]) (.*)/s, '$2\n$1') });

let running = new AbortController();

async function update() {
  running.abort();
  const { signal } = (running = new AbortController());
  const options = chosenOptions();
  const call = `df.flatten(${Object.keys(options).length > 0 ? JSON.stringify(options) : ''})`;
  paths.disabled = siblings.disabled = !explode.checked;
  if (json.value.trim() === '') return display({ status: 'Paste some JSON above.' });
  const outcome = await flattened(json.value, options, signal).catch(failure);
  if (!signal.aborted) display({ call, ...outcome });
}

let timer;
form.addEventListener('input', () => {
  clearTimeout(timer);
  timer = setTimeout(update, TYPING_PAUSE_MILLISECONDS);
});
json.value = SAMPLE;
update();
