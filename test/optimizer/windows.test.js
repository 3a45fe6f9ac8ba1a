import { describe, expect, test } from 'vitest';
import { rewriting, timesIn } from './rewrites.js';

const { planned } = rewriting();
const topOf = (query) => /Window .*\(top (\d+)\)/.exec(planned(query))?.[1];
const ranked = (functions, rest) =>
  `SELECT * FROM (SELECT id, ${functions} FROM t WINDOW w AS (PARTITION BY k ORDER BY x)) ${rest}`;

describe('the top of a window', () => {
  test.each([
    ['WHERE n <= 3', '3'],
    ['WHERE n < 3', '2'],
    ['WHERE n = 2', '2'],
    ['WHERE 4L > n AND id > 9', '3'],
    ['WHERE n IN (1, 5)', '5'],
    ['WHERE n BETWEEN 2 AND 4', '4'],
    ['WHERE n < 0', '1'],
    ['LIMIT 4 OFFSET 2', '6'],
    ['ORDER BY n, id LIMIT 9', '9'],
    ['WHERE n >= 3', undefined],
    ['WHERE n <= 3 OR id = 299', undefined],
    ['WHERE n <= id', undefined],
    ['WHERE id > 200 LIMIT 4', undefined],
    ['WHERE rand(1) < 0.5 AND n <= 3', undefined],
    ['ORDER BY n DESC, id LIMIT 9', undefined],
  ])('%s', (rest, top) => {
    for (const name of ['row_number', 'rank']) expect(topOf(ranked(`${name}() OVER w AS n`, rest))).toBe(top);
  });

  test('only the first dense rank has one', () => {
    expect(topOf(ranked('dense_rank() OVER w AS n', 'WHERE n = 1'))).toBe('1');
    expect(topOf(ranked('dense_rank() OVER w AS n', 'WHERE n <= 2'))).toBeUndefined();
  });

  test.each([
    ['sum(id) OVER w', '2'],
    ['lag(id, 2) OVER w', '2'],
    ['max(id) OVER (PARTITION BY k ORDER BY x ROWS 1 PRECEDING)', '2'],
    ['lag(id, -2) OVER w', undefined],
    ['lead(id) OVER w', undefined],
    ['ntile(4) OVER w', undefined],
    ['cume_dist() OVER w', undefined],
    ['count(*) OVER (PARTITION BY k)', undefined],
    ['count(*) OVER (PARTITION BY j)', undefined],
    ['sum(id) OVER (PARTITION BY k ORDER BY x RANGE BETWEEN CURRENT ROW AND 3 FOLLOWING)', undefined],
  ])('beside %s', (other, top) => {
    expect(topOf(ranked(`rank() OVER w AS n, ${other}`, 'WHERE n <= 2'))).toBe(top);
  });
});

describe('windows in a row', () => {
  const over = (order) => `OVER (PARTITION BY k ${order && `ORDER BY ${order}`})`;
  test.each([
    [`rank() ${over('x')}`, `sum(id + 1) ${over('x')}`, 1],
    [`rank() ${over('x')}`, `sum(twice) ${over('x')}`, 1],
    [`rank() ${over('x')}`, `collect_list(id) ${over('')}`, 1],
    [`avg(price) ${over('')}`, `rank() ${over('x')}`, 1],
    [`rank() ${over('x, j')}`, `lag(id) ${over('x')}`, 1],
    [`collect_list(id) ${over('')}`, `rank() ${over('x')}`, 2],
    [`sum(id / 7) ${over('')}`, `rank() ${over('x')}`, 2],
    [`rank() ${over('x, j')}`, `rank() ${over('x')}`, 2],
    [`rank() ${over('x')}`, `rank() ${over('x, j')}`, 2],
    [`rank() ${over('x')}`, `rank() ${over('x DESC')}`, 2],
    [`rank() ${over('x')}`, `max(a) ${over('x')}`, 2],
    [`rank() ${over('x')}`, 'rank() OVER (PARTITION BY j ORDER BY x)', 2],
  ])('%s, then %s', (first, second, count) => {
    const plan = planned(`SELECT *, ${second} FROM (SELECT *, ${first} AS a, id * 2 AS twice FROM t)`);
    expect(timesIn(plan, 'Window')).toBe(count);
  });
});

describe('the first rows', () => {
  test('are picked before what the sort does not read is computed', () => {
    expect(planned('SELECT upper(s), x FROM t ORDER BY x + 1 LIMIT 5')).toMatch(/upper\(s\)[^]*Sort .*\(top 5\)/);
    expect(planned('SELECT rand(1), x FROM t ORDER BY x LIMIT 5')).toMatch(/Sort [^]*rand\(1\)/);
  });

  test('are picked before a join that keeps them', () => {
    const joined = (type, rest) => planned(`SELECT id, name FROM t ${type} JOIN u USING (k) ${rest} LIMIT 5`);
    expect(joined('LEFT', 'ORDER BY x DESC')).toMatch(/Join [^]*Sort .*\(top 5\)/);
    expect(joined('LEFT', '')).toMatch(/Join [^]*Limit 5/);
    expect(joined('LEFT', 'ORDER BY name')).not.toMatch(/Join [^]*Limit/);
    expect(joined('INNER', 'ORDER BY x')).not.toMatch(/Join [^]*Limit/);
  });
});
