// Random joins of many tables, with keys spelled in many ways, and with subqueries. No result depends on the order of rows.
import { seededRandom } from '../harness/random.js';
import { times } from './data.js';

const SIZES = [14, 11, 8, 6, 4, 3, 1, 0];
const JOINS = [...times(7, () => 'INNER'), 'LEFT', 'LEFT', 'LEFT', 'RIGHT', 'FULL', 'LEFT SEMI', 'LEFT ANTI'];

/** Tables `j0`, `j1` and so on, of small numbers: `a` and `b` are ints, and `c` a bigint. */
export function joinTableStatements(seed) {
  const random = seededRandom(seed);
  const cell = () => (random.chance(0.1) ? 'NULL' : random.below(5));
  return SIZES.map((size, i) => {
    const rows = times(Math.max(size, 1), () => `(${times(3, cell)})`);
    const columns = 'CAST(a AS int) a, CAST(b AS int) b, CAST(c AS bigint) c';
    return `CREATE TEMPORARY VIEW j${i} AS SELECT ${columns} FROM VALUES ${rows} AS t(a, b, c) WHERE ${size > 0}`;
  });
}

class JoinWriter {
  #names = 0;

  constructor(seed) {
    this.random = seededRandom(seed);
  }

  oneOf = (...makers) => this.random.pick(makers)();
  column = (tables) => `${this.random.pick(tables)}.${this.random.pick(['a', 'a', 'b', 'c'])}`;
  base = () => `j${this.random.below(this.random.chance(0.9) ? 5 : SIZES.length)}`;

  filter(tables) {
    const [x, n] = [this.column(tables), this.random.below(4)];
    const forms = [`${x} <= ${n + 1}`, `${x} <> ${n}`, `${x} IN (${n}, 1, 4)`, `${x} IS NOT NULL`, `${x} > 0`];
    return this.random.pick([...forms, `coalesce(${x}, 1) > 0`, `(${x} IS NULL OR ${x} < 3)`, `${x} BETWEEN 1 AND 3`]);
  }

  comparison(left, right) {
    const [x, y] = [this.column(left), this.column(right)];
    const either = () => `${this.filter(left)} AND ${this.filter(right)}`;
    return this.random.pick([
      `${x} <> ${y}`,
      `${x} <= ${y}`,
      `${x} + ${y} > 2`,
      `(${either()} OR ${either()})`,
      `(${x} <> 0 AND 12 DIV ${x} > ${y})`,
    ]);
  }

  key(left, right) {
    const [x, y] = [this.column(left), this.column(right)];
    if (this.random.chance(0.65)) return `${x} = ${y}`;
    return this.random.pick([
      `${x} <=> ${y}`,
      `NOT (${x} <> ${y})`,
      `${x} - ${y} = 0`,
      `${x} + 1 = ${y}`,
      `CAST(${x} AS string) = CAST(${y} AS string)`,
      `(${x} = ${y} OR ${x} IS NULL AND ${y} IS NULL)`,
      `(${x} = ${y} AND ${this.filter(left)} OR ${this.filter(right)} AND ${y} = ${x})`,
      `(${x} = ${y} OR ${this.column(left)} = ${this.column(right)})`,
    ]);
  }

  /** Whatever it is made of, it has the columns `a`, `b` and `c`. */
  table(depth) {
    if (this.random.chance(0.7)) return this.base();
    const joined = () => {
      const { from, tables } = this.joins(2 + this.random.below(2), depth + 1);
      const [a, b, c] = times(3, () => this.column(tables));
      return `(SELECT ${a} a, coalesce(${b}, 2) b, ${c} + 1 c FROM ${from})`;
    };
    return this.oneOf(
      () => `(SELECT a, max(b) b, count(*) c FROM ${this.base()} GROUP BY a)`,
      () => `(SELECT min(a) a, max(b) b, count(*) % 5 c FROM ${this.base()})`,
      () => `(SELECT a, a b, c FROM ${this.base()} WHERE a < 3 UNION ALL SELECT b, a, c FROM j4)`,
      () => `(SELECT * FROM ${this.base()} WHERE a IN (1, 2, 3))`,
      () => (depth < 2 ? joined() : this.base()),
      () => (depth < 2 ? joined() : this.base()),
    );
  }

  joins(count, depth) {
    const { random } = this;
    const tables = [`t${this.#names++}`];
    let from = `${this.table(depth)} ${tables[0]}`;
    for (let i = 1; i < count; i++) {
      const [own, type] = [[`t${this.#names++}`], random.pick(JOINS)];
      const more = () =>
        this.oneOf(
          () => this.key(tables, own),
          () => this.comparison(tables, own),
          () => this.filter([...tables, ...own]),
        );
      const first = random.chance(0.93) ? this.key(tables, own) : more();
      from += ` ${type} JOIN ${this.table(depth)} ${own} ON ${[first, ...times(Number(random.chance(0.3)), more)].join(' AND ')}`;
      if (!type.includes(' ')) tables.push(...own);
    }
    return { from, tables };
  }

  /** The FROM and WHERE of a subquery, and its tables. */
  inner(outer) {
    const { random } = this;
    const { from, tables } = random.chance(0.75) ? this.joins(1, 2) : this.joins(2, 2);
    const tests = [
      ...times(random.pick([0, 1, 1, 1, 2]), () => this.key(outer, tables)),
      ...times(
        Number(random.chance(0.25)),
        () => `${this.column(outer)} ${random.pick(['<>', '<'])} ${this.column(tables)}`,
      ),
      ...times(random.below(2), () => this.filter(tables)),
    ];
    return { rest: `FROM ${from} ${tests.length > 0 ? `WHERE ${tests.join(' AND ')}` : ''}`, tables };
  }

  scalar(outer) {
    const { rest, tables } = this.inner(outer);
    const x = this.column(tables);
    return `(SELECT ${this.random.pick(['count(*)', `max(${x})`, `count(${x}) + 1`, `coalesce(sum(${x}), 2)`])} ${rest})`;
  }

  subquery(outer) {
    const { rest, tables } = this.inner(outer);
    const [not, x, y] = [this.random.pick(['', '', 'NOT']), this.column(outer), this.column(tables)];
    const test = this.oneOf(
      () => `${not} EXISTS (SELECT 1 ${rest})`,
      () => `${x} ${not} IN (SELECT ${y} ${rest})`,
      () => `${x} ${not} IN (SELECT ${y} ${rest} GROUP BY ${y} HAVING count(*) < 3)`,
      () => `${x} ${this.random.pick(['<=', '=', '<>'])} ${this.scalar(outer)}`,
    );
    return this.random.chance(0.2) ? `(${test} OR ${this.filter(outer)})` : test;
  }
}

/** The query of a seed, as a case for `observe`. */
export function randomJoin(seed) {
  const writer = new JoinWriter(seed);
  const { random } = writer;
  const { from, tables } = writer.joins(1 + random.below(random.chance(0.2) ? 10 : 5), 0);
  const tests = [
    'true',
    ...times(random.below(2), () => writer.filter(tables)),
    ...times(Number(random.chance(0.3)), () =>
      writer.oneOf(
        () => writer.key(tables, tables),
        () => writer.comparison(tables, tables),
      ),
    ),
    ...times(random.below(3), () => writer.subquery(tables)),
  ];
  const items = [
    ...times(3, () => writer.column(tables)),
    ...times(Number(random.chance(0.2)), () => writer.scalar(tables)),
  ];
  const rows = `SELECT ${items.map((item, i) => `${item} AS v${i}`).join(', ')} FROM ${from} WHERE ${tests.join(' AND ')}`;
  return { language: 'sql', text: `SELECT *, count(*) AS n FROM (${rows}) GROUP BY ALL`, marks: { unordered: '' } };
}
