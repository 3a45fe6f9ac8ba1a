// How the shell tells SQL from JavaScript, and where a statement without a semicolon ends.
import { ParseException } from '../errors/errors.js';
import { inputPlansOf, type Plan } from '../plan/plan.js';
import type { Expression } from '../plan/expression.js';
import { tokenize } from '../sql/lexer.js';
import { outlineOf } from '../sql/parse.js';
import { keywords } from '../sql/parser.js';
import { statementsOf } from './statements.js';

const FIRST_WORDS = keywords(`
  SELECT WITH FROM VALUES TABLE CREATE DROP DESCRIBE DESC SHOW EXPLAIN INSERT SET RESET USE CACHE UNCACHE CLEAR REFRESH
  TRUNCATE ALTER ANALYZE DECLARE DELETE MERGE UPDATE`);
/** These go on with a statement, and begin none. FROM does both. */
const LATER_WORDS = keywords(`
  WHERE GROUP HAVING ORDER SORT CLUSTER DISTRIBUTE LIMIT OFFSET WINDOW QUALIFY UNION EXCEPT INTERSECT MINUS JOIN INNER LEFT
  RIGHT FULL CROSS NATURAL SEMI ANTI ON USING LATERAL PIVOT UNPIVOT TABLESAMPLE AND OR AS OPTIONS PARTITIONED`);
/** Functions that are written as if they were columns. */
const BARE_FUNCTION = /^(current_\w+|(session_)?user)$/i;

/** The word that a line begins with, unless what follows makes it a part of JavaScript: a call, a field, an assignment. */
function leadOf(text: string): { word: string; key: string; rest: string } {
  const [, word = '', rest = ''] = /^\s*(?:(?:\(\s*)+(?=select\s))?([a-z]+)(?=[\s*;'"]|$)\s*(.*)$/is.exec(text) ?? [];
  return { word, key: /^(=|:\s|[,)])/.test(rest) ? '' : word.toUpperCase(), rest };
}

/** A line that JavaScript could run is never SQL. So if its first word is a variable, the rest must rule that out. */
export function isSql(text: string, isVariable: (name: string) => boolean): boolean {
  const comment = /^\s*--(?=\s)[ \t]*([\w$]*)(.*)/.exec(text);
  if (comment) return !(comment[1] && !/^\s+(?!in\b|instanceof\b)\w/.test(comment[2]) && isVariable(comment[1]));
  const { word, key, rest } = leadOf(text);
  if (!FIRST_WORDS.has(key)) return false;
  if (word === 'with') return !rest.startsWith('(');
  if (word === 'delete') return /^from\s+\w/i.test(rest);
  return !isVariable(word) || /^(\*\s*from\s+[\w'"]|(?!in\b|instanceof\b)[\w'"])/i.test(rest);
}

function namesColumn(expression: Expression): boolean {
  if (expression.kind === 'column') return !BARE_FUNCTION.test(expression.path[0]);
  if (expression.kind === 'call') return /^count$/i.test(expression.name) || expression.args.some(namesColumn);
  return expression.kind === 'star' || ('child' in expression && namesColumn(expression.child));
}

/** `SELECT id` is a statement to the parser, but its FROM is surely still to come. */
function lacksTable(plan: Plan): boolean {
  if (plan.kind === 'select' && plan.input.kind === 'oneRow') return plan.items.some(namesColumn);
  return inputPlansOf(plan).some(lacksTable);
}

/** The statement that is still open, or nothing if the text ends with a semicolon. */
function openStatementOf(text: string): string | undefined {
  const last = statementsOf(text).at(-1);
  return last && tokenize(text).at(-2)?.key !== ';' ? text.slice(last.start) : undefined;
}

/** Whether the text is a statement, or the start of one. */
function canBegin(sql: string): boolean {
  const { fault, isCutShort } = outlineOf(sql);
  return !fault || isCutShort;
}

function continues(sql: string, next: string): boolean {
  const { key } = leadOf(next);
  if (LATER_WORDS.has(key) || /^\s*(,|;|\|>|--\s)/.test(next)) return true;
  if (key !== 'FROM' && key !== 'SELECT' && !next.trim().startsWith('(')) return false;
  return canBegin(sql + next);
}

/**
 * SQL is whole at a semicolon or an empty line, or if its first line is a statement. Pasted and piped text shows its `next`
 * line, which may go on with a statement that seems whole, or show that one of several lines has ended.
 */
export function isWholeSql(text: string, next: string | undefined): boolean {
  let sql: string | undefined;
  try {
    sql = openStatementOf(text);
  } catch (error) {
    // The lexer finds fault with a quote or a comment that is still open. Running the text will tell of any other fault.
    return !(error instanceof ParseException);
  }
  if (sql === undefined) return true;
  if (next !== undefined && continues(sql, next)) return false;
  const { statement, isCutShort } = outlineOf(sql);
  const isUnfinished =
    isCutShort || Boolean(statement && 'plan' in statement && statement.plan && lacksTable(statement.plan));
  const lines = sql.replace(/\n$/, '').split('\n');
  if (lines[lines.length - 1].trim() === '') return !isUnfinished || next === undefined;
  if (isUnfinished) return false;
  if (lines.length === 1) return true;
  if (!statement || !next?.trim()) return false;
  return /^\s*\./.test(next) || statement.kind === 'set' || !canBegin(sql + next);
}
