// Turns what an engine does with a statement into plain JSON. Real Spark and flintframe both pass through here.
import { withColumns, withLiterals } from './marked-arguments.js';

/** As `dtypes` prints a type, with `!` after each part that cannot be null. */
function typeText(type, nullable) {
  const mark = nullable ? '' : '!';
  if (type.type === 'array') return `array<${typeText(type.elementType, type.containsNull)}>${mark}`;
  if (type.type === 'struct') {
    return `struct<${type.fields.map((field) => `${field.name}:${typeText(field.type, field.nullable)}`)}>${mark}`;
  }
  if (type.type === 'map') {
    return `map<${typeText(type.keyType, true)},${typeText(type.valueType, type.valueContainsNull)}>${mark}`;
  }
  return ({ byte: 'tinyint', short: 'smallint', integer: 'int', long: 'bigint' }[type] ?? type) + mark;
}

function shortestFloat(value) {
  for (let digits = 1; ; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === Math.fround(value)) return short;
  }
}

/** Numbers that JSON cannot hold become text. Structs become arrays, and maps arrays of pairs. */
function plainValue(value, type) {
  if (value === null) return null;
  if (type.type === 'array') return value.map((item) => plainValue(item, type.elementType));
  if (type.type === 'struct') return [...value].map((item, i) => plainValue(item, type.fields[i].type));
  if (type.type === 'map') {
    return [...value].map(([key, item]) => [plainValue(key, type.keyType), plainValue(item, type.valueType)]);
  }
  if (type === 'float' || type === 'double') {
    const number = Number(value);
    if (!Number.isFinite(number)) return String(number);
    return Object.is(number, -0) ? '-0' : type === 'float' ? shortestFloat(number) : number;
  }
  if (type === 'long') return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (type === 'binary') return Buffer.from(value).toString('hex');
  return type.startsWith('decimal') ? String(value) : value;
}

/** Times, intervals and variants have no exact value in both languages, so the engine itself prints them. */
function printerOf(type) {
  if (type === 'variant') return (column) => `to_json(${column})`;
  const needsText = /(^|"\w*[tT]ype":)"(date|time|interval|variant)/.test(JSON.stringify(type));
  return needsText ? (column) => `cast(${column} AS string)` : undefined;
}

export async function plainRows(engine, fields) {
  const printers = fields.map(({ type }) => printerOf(type));
  const projection = printers.some(Boolean) ? printers.map((print, i) => print?.(`c${i}`) ?? `c${i}`) : null;
  const types = fields.map(({ type }, i) => (printers[i] ? 'string' : type));
  return (await engine.rows(projection)).map((row) => [...row].map((value, i) => plainValue(value, types[i])));
}

async function answerOf(engine, { language, text, marks, isSetUp }) {
  try {
    const { schema, value } = await engine.run(language, text, isSetUp);
    if (isSetUp) return {};
    if (!schema) return { value };
    const answer = {
      names: schema.fields.map((field) => field.name),
      types: schema.fields.map((field) => typeText(field.type, field.nullable)),
    };
    const rows = await plainRows(engine, schema.fields);
    if (!('volatile' in marks)) answer.rows = rows;
    if ('show' in marks) answer.show = await engine.show(JSON.parse(`[${marks.show.slice(1, -1)}]`));
    return answer;
  } catch (error) {
    const message = error.condition ? error.message : error.stack?.split('\n', 4).join('\n');
    return Object.defineProperty({ error: error.condition ?? 'CRASH' }, 'message', { value: message });
  }
}

export const observe = (engine, testCase) =>
  answerOf(engine, testCase.language === 'sql' ? { ...testCase, text: withLiterals(testCase.text) } : testCase);

/** The answer with marked arguments as columns. Names and nullability then say nothing of the case as written. */
export async function observeWithColumns(engine, testCase, withNulls) {
  const answer = await answerOf(engine, { ...testCase, text: withColumns(testCase.text, withNulls) });
  return answer.error ? answer : { types: answer.types.map((type) => type.replaceAll('!', '')), rows: answer.rows };
}
