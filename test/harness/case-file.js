// Reads the files of test/cases and their recorded answers. test/README.md describes the format.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

export const CASES_FOLDER = path.resolve(import.meta.dirname, '../cases');
/** The names of the functions that PySpark exports and that Spark SQL knows. */
export const NAMES_FILE = path.join(CASES_FOLDER, 'function-names.json');

const MARKS = ['unordered', 'approx', 'volatile', 'show', 'differs', 'local'];
const SET_UP = {
  sql: /^(SET|RESET|CREATE|DROP|ALTER|CACHE|UNCACHE|CLEAR|INSERT|USE|DECLARE)\b/i,
  js: /^const |^spark\.conf\.(set|unset)\(|\.(create\w*View|drop\w*View)\([^()]*\)$|^spark\.sql\(['"`](SET|CREATE|DROP) /,
};

/** The case files at or under the given paths. */
export function findCaseFiles(paths = []) {
  return (paths.length ? paths : [CASES_FOLDER])
    .flatMap((start) =>
      fs.statSync(start).isDirectory()
        ? fs.readdirSync(start, { recursive: true }).map((name) => path.resolve(start, name))
        : [path.resolve(start)],
    )
    .filter((file) => /\.(sql|js)$/.test(file))
    .sort();
}

/** `@unordered @show(5, false)` → `{ unordered: '', show: '(5, false)' }` */
function parseMarks(text, place) {
  const marks = {};
  for (const [, name, detail] of text.matchAll(/@(\w+)([^@]*)/g)) {
    if (!MARKS.includes(name)) throw new Error(`${place}: unknown mark @${name}`);
    marks[name] = detail.trim();
  }
  return marks;
}

/** The statements of a file. An id covers all that an answer depends on, so an edit asks for a new recording. */
export function readCases(file) {
  const language = path.extname(file).slice(1);
  const cases = [];
  let [fileMarks, marks, lines, context] = [{}, {}, [], ''];
  for (const [index, line] of fs.readFileSync(file, 'utf8').split('\n').entries()) {
    const place = `${path.relative('', file)}:${index + 1 - lines.length}`;
    const comment = lines.length ? null : /^\s*(?:(?:--|\/\/)\s*(.*))?$/.exec(line);
    if (comment) {
      const [, text = ''] = comment;
      if (text.startsWith('@always')) fileMarks = parseMarks(text.slice('@always'.length), place);
      else if (text.startsWith('@')) Object.assign(marks, parseMarks(text, place));
      continue;
    }
    lines.push(line);
    if (!line.trimEnd().endsWith(';')) continue;
    const text = lines.join('\n').trim().slice(0, -1);
    const isSetUp = SET_UP[language].test(text);
    marks = isSetUp ? marks : { ...fileMarks, ...marks };
    const id = createHash('sha1')
      .update([context, text, marks.show, 'volatile' in marks].join('\0'))
      .digest('hex');
    cases.push({ id: id.slice(0, 8), place, language, text, marks, isSetUp });
    if (isSetUp) context = id;
    [marks, lines] = [{}, []];
  }
  if (lines.length) throw new Error(`${file}: the last statement does not end with a semicolon`);
  return cases;
}

const answersFile = (file) => `${file}.answers`;

export function readAnswers(file) {
  const text = fs.existsSync(answersFile(file)) ? fs.readFileSync(answersFile(file), 'utf8') : '';
  const lines = text.split('\n').filter(Boolean);
  return new Map(lines.map((line) => [line.slice(0, line.indexOf(' ')), JSON.parse(line.slice(line.indexOf(' ')))]));
}

export function writeAnswers(file, answers) {
  fs.writeFileSync(answersFile(file), [...answers].map(([id, answer]) => `${id} ${JSON.stringify(answer)}\n`).join(''));
}
