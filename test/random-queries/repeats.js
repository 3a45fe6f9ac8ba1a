// Random queries that repeat their parts, and that group and rank in many ways. No result depends on the order of rows.
import { seededRandom } from '../harness/random.js';
import { times } from './data.js';

const SIZES = [70, 70, 30, 6, 4, 0];
const COLUMNS = { a: 'int', b: 'int', c: 'bigint', d: 'decimal(7,2)', s: 'string' };
const NAMES = Object.keys(COLUMNS);

/** Tables `r0`, `r1` and so on, with few different values. */
export function repeatTableStatements(seed) {
  const random = seededRandom(seed);
  const cell = (make) => (random.chance(0.1) ? 'NULL' : make());
  const row = () => [
    ...times(3, () => cell(() => random.below(4))),
    cell(() => (random.below(900) - 200) / 100),
    cell(() => random.pick(["'x'", "'y'", "'x,y'"])),
  ];
  const columns = NAMES.map((name) => `CAST(${name} AS ${COLUMNS[name]}) ${name}`);
  return SIZES.map((size, i) => {
    const rows = times(Math.max(size, 1), () => `(${row()})`);
    return `CREATE TEMPORARY VIEW r${i} AS SELECT ${columns} FROM VALUES ${rows} AS t(${NAMES}) WHERE ${size > 0}`;
  });
}

/** Every table that it writes has the same five columns. */
class RepeatWriter {
  /** Names of common tables, and subqueries as they were written. */
  #known = [];

  constructor(seed) {
    this.random = seededRandom(seed);
  }

  oneOf = (...makers) => this.random.pick(makers)();
  some = (most, make) => times(1 + this.random.below(most), make);
  whole = (of = '') => of + this.random.pick(['a', 'a', 'b', 'c']);
  know = (table) => (this.#known.push(table), table);

  test(of = '') {
    const [x, n] = [this.whole(of), this.random.below(4)];
    return this.random.pick([
      `${x} = ${n}`,
      `${x} IN (${n}, 1)`,
      `${x} BETWEEN ${n - 1} AND ${n + 1}`,
      `${x} > ${n - 1}`,
      `(${x} IS NULL OR ${of}d < 3)`,
      `${x} <> 0 AND 12 DIV ${x} > 4`,
      `${of}s LIKE 'x%'`,
      `size(split(${of}s, ',')) = 1`,
    ]);
  }

  where = (of) => (this.random.chance(0.3) ? '' : `WHERE ${this.some(2, () => this.test(of)).join(' AND ')}`);

  measure(of = '') {
    const chosen = `CASE WHEN ${this.test(of && this.random.pick(['l.', 'r.']))} THEN ${of}d END`;
    const x = this.random.pick([this.whole(of), this.whole(of), `${of}d`, `${of}d * ${of}a`, chosen]);
    const name = this.random.pick(['sum', 'sum', 'avg', 'count', 'min', 'max']);
    const distinct = this.random.chance(0.2) ? 'DISTINCT ' : '';
    const call = this.random.chance(0.15) ? 'count(*)' : `${name}(${distinct}${x})`;
    if (this.random.chance(0.05)) return `sum(${distinct}12 DIV ${of}b) FILTER (WHERE ${of}b > 0)`;
    return this.random.chance(0.15) ? `${call} FILTER (WHERE ${this.test(of)})` : call;
  }

  sets(keys) {
    const forms = [`ROLLUP(${keys})`, `CUBE(${keys})`, `GROUPING SETS (${keys}, ())`, `${keys[0]}, ROLLUP(${keys})`];
    return this.random.chance(0.5) ? keys : this.random.pick(forms);
  }

  joined(depth, right = this.table(depth)) {
    const type = this.random.pick(['INNER', 'INNER', 'INNER', 'LEFT', 'RIGHT', 'FULL']);
    return `${this.table(depth)} l ${type} JOIN ${right} r ON ${this.whole('l.')} = ${this.whole('r.')}`;
  }

  ranked(depth) {
    const over = `OVER (PARTITION BY ${this.whole()} ORDER BY ${this.random.pick(['d', 'b DESC, s'])})`;
    const other = this.random.pick([`sum(a) ${over}`, 'count(*) OVER (PARTITION BY a)', 'c']);
    const rank = `${this.random.pick(['rank', 'dense_rank'])}() ${over}`;
    const rows = `SELECT a, ${rank} b, ${other} c, d, s FROM ${this.table(depth)}`;
    return `SELECT * FROM (${rows}) WHERE b ${this.random.pick(['<= 3', '= 1', '> 1'])}`;
  }

  /** Joins multiply rows, so a part that has one is thinned again. */
  part(depth) {
    const measures = (of) =>
      `CAST(${this.measure(of)} AS bigint) % 5 c, CAST(${this.measure(of)} % 99 AS decimal(7,2)) d`;
    const side = () => this.random.pick(['l.', 'r.']);
    const operator = this.random.pick(['UNION ALL', 'INTERSECT', 'EXCEPT']);
    const distinct = this.random.pick(['', 'DISTINCT']);
    const narrow = () => `SELECT ${distinct} a, b, s FROM ${this.table(depth)} ${this.where()}`;
    return this.oneOf(
      () =>
        `SELECT a, b, ${measures()}, s FROM ${this.table(depth)} ${this.where()} GROUP BY ${this.sets(['a', 'b', 's'])}`,
      () =>
        `SELECT l.a, r.b, ${measures(side())}, r.s FROM ${this.joined(depth)} ${this.where(side())} GROUP BY 1, 2, 5`,
      () => `SELECT l.a, r.b, l.c, l.d, r.s FROM ${this.joined(depth, 'r4')} ${this.where(side())}`,
      () => `SELECT a, b, CAST(a AS bigint) c, 1.25 d, s FROM (${narrow()} ${operator} ${narrow()})`,
      () => `SELECT a, size(split(s, ',')) b, c, d, split(s, ',')[0] s FROM ${this.table(depth)} ${this.where()}`,
      () => `SELECT * FROM ${this.table(depth)} ORDER BY ${this.whole()} DESC, ${NAMES} LIMIT 20`,
      () => this.ranked(depth),
    );
  }

  table(depth) {
    if (this.#known.length > 0 && this.random.chance(0.6)) return this.random.pick(this.#known);
    if (depth === 0 || this.random.chance(0.4))
      return `r${this.random.below(this.random.chance(0.9) ? 3 : SIZES.length)}`;
    return this.know(`(${this.part(depth - 1)})`);
  }

  totals() {
    const [from, of] = this.random.chance(0.6) ? [this.table(1), ''] : [this.joined(0), 'l.'];
    const each = times(
      2 + this.random.below(3),
      (i) => `(SELECT ${this.measure(of)} v${i} FROM ${from} ${this.where(of)})`,
    );
    return this.random.chance(0.5) ? `SELECT ${each.map((total, i) => `${total} v${i}`)}` : `SELECT * FROM ${each}`;
  }

  body() {
    const measures = (of) => this.some(4, () => this.measure(of)).map((measure, i) => `${measure} v${i}`);
    const having = this.random.chance(0.2) ? 'HAVING a > 0' : '';
    const branch = () => `SELECT ${this.whole()} v, d FROM ${this.table(1)} ${this.where()}`;
    const [keys, side] = [['l.a', 'r.s'], this.random.pick(['l.', 'r.'])];
    return this.oneOf(
      () => `SELECT a, s, ${measures()} FROM ${this.table(1)} GROUP BY ${this.sets(['a', 's'])} ${having}`,
      () => `SELECT ${keys}, ${measures(side)} FROM ${this.joined(1)} ${this.where(side)} GROUP BY ${this.sets(keys)}`,
      () => `SELECT ${measures(side)} FROM ${this.joined(1)} ${this.where('l.')}`,
      () => times(2 + this.random.below(3), branch).join(' UNION ALL '),
      () => `SELECT * FROM ${this.table(1)} o WHERE d > (SELECT avg(d) FROM ${this.table(1)} i WHERE i.a <= o.a)`,
      () => this.totals(),
    );
  }
}

/** The query of a seed, as a case for `observe`. */
export function randomRepeat(seed) {
  const writer = new RepeatWriter(seed);
  const tables = times(writer.random.below(3), (i) => {
    const part = writer.part(1);
    return `${writer.know(`w${i}`)} AS (${part})`;
  });
  const text = `${tables.length > 0 ? `WITH ${tables.join(', ')} ` : ''}${writer.body()}`;
  return { language: 'sql', text, marks: { unordered: '' } };
}
