import { expect, test } from 'vitest';
import { isSql, isWholeSql } from '../../src/cli/sql-lines.ts';
import { seededRandom } from '../harness/random.js';

const isVariable = (name) => ['desc', 'select', 'from', 'n'].includes(name);

test.each([
  'SELECT 1',
  'Select*from t',
  'select 1',
  'select * from t',
  'SELECT',
  '(SELECT 1) UNION (SELECT 2)',
  'with t as (',
  'values (1), (2)',
  "desc 'a.csv'",
  'show tables',
  'delete from t',
  '-- n is the count',
])('%s is SQL', (line) => expect(isSql(`${line}\n`, isVariable)).toBe(true));

test.each([
  'select',
  'select * from',
  'select in {}',
  "desc('a')",
  'desc `a`',
  'table = 1',
  'table => 1',
  '(select , b) => 1',
  'table.length',
  'show()',
  'update: for (;;) break update',
  'with ({}) 1',
  'delete from.a',
  '-- n',
  'selection',
])('%s is JavaScript', (line) => expect(isSql(`${line}\n`, isVariable)).toBe(false));

test.each([
  ['SELECT 1', undefined, true],
  ['SELECT current_date, transform(array(1), x -> x)', undefined, true],
  ['SELECT * FROM t', undefined, true],
  ['SELECT * FROM t', 'SELECT 2', true],
  ['SELECT * FROM t', 'df', true],
  ['SELECT * FROM t', '  where a', false],
  ['SELECT * FROM t', '-- only some', false],
  ['SELECT * FROM t WHERE', undefined, false],
  ['SELECT * FROM t )', undefined, true],
  ['SELECT a + 1 AS b', undefined, false],
  ['SELECT count(*)', undefined, false],
  ['SELECT a;', undefined, true],
  ['SELECT a\n', undefined, true],
  ['SELECT a,\n', '  b', false],
  ['SELECT a\nFROM t', undefined, false],
  ['SELECT a\nFROM t', '1 + 1', true],
  ['SELECT a\nFROM t', '.exit', true],
  ['SELECT a\nFROM t WHERE a', '= 1', false],
  ['SELECT a\nFROM t; -- done', undefined, true],
  ["SELECT ';", undefined, false],
  ['SELECT 1; SELECT', undefined, false],
  ['CREATE TABLE t', '(a int)', false],
])('%j before %j is whole: %s', (text, next, isWhole) => expect(isWholeSql(`${text}\n`, next)).toBe(isWhole));

test('no text that JavaScript can compile is taken for SQL, where its words are variables', () => {
  const { below, pick } = seededRandom(3);
  const pieces = "select from desc with delete table in instanceof n 1 'a' `a` * -- ( ) , ; = : . /* \n".split(' ');
  const compiles = (text) => {
    try {
      return Boolean(new Function(text));
    } catch {
      return false;
    }
  };
  for (let round = 0; round < Number(process.env.FUZZ_ROUNDS ?? 4000); round++) {
    // The shell decides at the first line.
    const [line, next] = Array.from({ length: 1 + below(7) }, () => pick(pieces))
      .join(pick([' ', ' ', '']))
      .split('\n');
    if (!isSql(`${line}\n`, () => true)) continue;
    expect(compiles(line), line).toBe(false);
    expect(isWholeSql(`${line}\n`, next)).toBeTypeOf('boolean');
  }
});
