// An argument in braces, as in `SELECT upper({'a'})`, is tried both as a literal and as a column.

const QUOTED = String.raw`\b[rR]'[^']*'|'(?:\\[^]|[^'\\])*'|"(?:\\[^]|[^"\\])*"|\x60[^\x60]*\x60`;
const QUOTED_OR_MARKED = new RegExp(String.raw`${QUOTED}|\{((?:${QUOTED}|[^'"\x60{}])*)\}`, 'g');

const replaceMarked = (sql, replace) =>
  sql.replace(QUOTED_OR_MARKED, (match, argument) => (argument === undefined ? match : replace(argument)));

export const withLiterals = (sql) => replaceMarked(sql, (argument) => argument);

/** The query over three rows of arguments, of which the second is all nulls unless `withNulls` is false. */
export function withColumns(sql, withNulls) {
  const args = [];
  const query = replaceMarked(sql, (argument) => ` _${args.indexOf(argument) + 1 || args.push(argument)} `);
  const columns = args.map((argument, i) => `CASE WHEN id <> ${withNulls ? 1 : 3} THEN ${argument} END AS _${i + 1}`);
  return `${query}\nFROM (SELECT ${columns.join(', ')} FROM range(3))`;
}

export const hasMarkedArguments = ({ language, text }) => language === 'sql' && withLiterals(text) !== text;

/** What the column form nearly always gives. A recording holds only what departs from it. */
export function usualColumnAnswer({ error, types, rows }, { withNulls = true, nullRow }) {
  if (error) return { error };
  const middle = withNulls ? [nullRow ?? types.map(() => null)] : rows;
  return { types: types.map((type) => type.replaceAll('!', '')), rows: rows && [...rows, ...middle, ...rows] };
}
