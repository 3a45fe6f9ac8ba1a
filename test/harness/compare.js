// Lists the ways in which an answer departs from Spark's.

const APPROX_TOLERANCE = 1e-12;

export function sameValue(a, b, tolerance) {
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, i) => sameValue(item, b[i], tolerance));
  }
  if (typeof a !== 'number' || typeof b !== 'number' || [a, b].every(Number.isSafeInteger)) return a === b;
  return Math.abs(a - b) <= tolerance * Math.abs(a);
}

function excerpt(value) {
  const text = typeof value === 'string' && value.includes('\n') ? `\n${value}\n` : String(JSON.stringify(value));
  return text.length > 800 ? `${text.slice(0, 800)}…` : text;
}

const contrast = (aspect, where, expected, actual) => ({
  aspect,
  text: `${aspect}${where && ` of ${where}`}: Spark ${excerpt(expected)}, ours ${excerpt(actual)}`,
});

/** Spark has no stable name for some faults; any coded error will do for those. */
function errorDifferences(expected, actual) {
  const isUnnamed = /^(_LEGACY|UNNAMED|INTERNAL_ERROR)/.test(expected.error);
  const isRefusal = actual.error && !['CRASH', 'NOT_IMPLEMENTED'].includes(actual.error);
  if (expected.error === actual.error || (isUnnamed && isRefusal)) return [];
  return [contrast('error', '', expected.error ?? 'none', actual.message ?? actual.error ?? actual.rows ?? 'none')];
}

function schemaDifferences(expected, actual, names) {
  return expected.types.flatMap((type, i) => {
    const found = [];
    if (expected.names?.[i] !== actual.names?.[i]) found.push(contrast('names', '', names[i], actual.names[i]));
    if (type === actual.types[i]) return found;
    const aspect = type.replaceAll('!', '') === actual.types[i].replaceAll('!', '') ? 'nullability' : 'types';
    return [...found, contrast(aspect, names[i], type, actual.types[i])];
  });
}

export function sortedRows(rows) {
  const rounded = (_, value) => (typeof value === 'number' && value % 1 ? value.toPrecision(9) : value);
  const keyed = rows.map((row) => [JSON.stringify(row, rounded), row]);
  return keyed.sort(([a], [b]) => (a < b ? -1 : Number(a > b))).map(([, row]) => row);
}

function rowDifferences(expected, actual, names, marks) {
  if (expected.length !== actual.length) return [contrast('rows', '', expected, actual)];
  const sides = [expected, actual].map((rows) => ('unordered' in marks ? sortedRows(rows) : rows));
  return names.flatMap((name, i) => {
    const [left, right] = sides.map((rows) => (rows.length === 1 ? rows[0][i] : rows.map((row) => row[i])));
    return sameValue(left, right, toleranceOf(marks)) ? [] : [contrast('rows', name, left, right)];
  });
}

const toleranceOf = (marks) => ('approx' in marks ? Number(marks.approx) || APPROX_TOLERANCE : 0);

/** Each difference has an `aspect` (error, names, types, nullability, rows, show or value) and a `text`. */
export function differences(expected, actual, marks, names = expected.names) {
  if (expected.error || actual.error) return errorDifferences(expected, actual);
  if (expected.types?.length !== actual.types?.length) return [contrast('types', '', expected.types, actual.types)];
  const others = ['show', 'value']
    .filter((aspect) => !sameValue(expected[aspect], actual[aspect], toleranceOf(marks)))
    .map((aspect) => contrast(aspect, '', expected[aspect], actual[aspect]));
  if (!expected.types) return others;
  const labels = expected.types.map((_, i) => names?.[i] ?? `column ${i + 1}`);
  const rows = expected.rows ? rowDifferences(expected.rows, actual.rows, labels, marks) : [];
  return [...schemaDifferences(expected, actual, labels), ...rows, ...others];
}

/** What is left to report once a `@differs` mark has had its say. A mark that no longer holds is itself a failure. */
export function unexpected(found, { differs }) {
  if (differs === undefined) return found.map(({ text }) => text);
  const aspects = /^((?:(?:error|names|types|nullability|rows|show|value)[, ]*)+):/.exec(differs)?.[1].match(/\w+/g);
  const isExcused = ({ aspect }) => !aspects || aspects.includes(aspect);
  const rest = found.filter((difference) => !isExcused(difference)).map(({ text }) => text);
  return found.some(isExcused) ? rest : [...rest, 'marked @differs, but agrees with Spark: remove the mark'];
}
