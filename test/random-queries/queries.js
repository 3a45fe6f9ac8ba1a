// Random queries: a stack of steps, each of which wraps the query so far. No result depends on the order of rows.
import { seededRandom } from '../harness/random.js';
import { TABLE_SIZES, times, TYPES } from './data.js';
import { AGGREGATES, condition, expression, fill, ORDERED_TYPES } from './expressions.js';

const JOINS = ['INNER', 'LEFT', 'RIGHT', 'FULL', 'LEFT SEMI', 'LEFT ANTI'];
const GENERATORS = [
  ['explode(<ints>)', 'int'],
  ['explode(<items>)', 'item'],
  ['explode(<map>)', 'string', 'int'],
  ['posexplode(<strings>)', 'int', 'string'],
  ['posexplode(<items>)', 'int', 'item'],
  ['inline(<items>)', 'string', 'int', 'strings'],
];
const RANKS = ['rank()', 'dense_rank()'].map((form) => [form, 'int']);
const ROW_FUNCTIONS = [
  ['row_number()', 'int'],
  ['ntile(3)', 'int'],
  ['lag(<T>)', 'T'],
  ['lead(<T>, 2)', 'T'],
  ['last(<T>, true)', 'T'],
];
const COLLECTING = [
  ['count(DISTINCT <T>)', 'bigint'],
  ['sort_array(collect_list(<int>))', 'ints'],
  ['sort_array(collect_set(<string>))', 'strings'],
  ['sort_array(collect_list(<item>))', 'items'],
  ['sum(<int>) FILTER (WHERE <boolean>)', 'bigint'],
];
const [STARTS, ENDS] = [
  ['UNBOUNDED PRECEDING', '2 PRECEDING', 'CURRENT ROW'],
  ['CURRENT ROW', '1 FOLLOWING', 'UNBOUNDED FOLLOWING'],
];

const namesOf = (columns) => columns.map(({ name }) => name);
const itemsOf = (columns) => columns.map(({ name, text }) => `${text} AS ${name}`);
const asRead = (columns) => columns.map(({ name, type }) => ({ name, type }));

/** Writes one query. A query so far is `{ sql, columns }`, and every column has a name of its own. */
class QueryWriter {
  #names = 0;

  constructor(seed) {
    this.random = seededRandom(seed);
  }

  named = (column) => ({ ...column, name: `c${this.#names++}` });
  some = (most, make) => times(1 + this.random.below(most), make);
  computed = (columns, type) => this.named({ type, text: expression(this.random, columns, type) });
  filled = (columns, forms) => this.named(fill(this.random, columns, this.random.pick(forms)));
  directed = (key) => `${key} ${this.random.pick(['', 'DESC', 'NULLS LAST', 'DESC NULLS FIRST'])}`;

  /** A column that can be compared, and else a computed one. */
  key(columns) {
    const { name, type } = this.random.pick(columns);
    if (type === 'map' || this.random.chance(0.25)) return this.computed(columns, this.random.pick(['int', 'string']));
    return this.named({ text: name, type });
  }

  select(input, added, kept = input.columns, rest = '') {
    const sql = `SELECT ${[...namesOf(kept), ...itemsOf(added)].join(', ')} FROM (${input.sql}) ${rest}`;
    return { sql, columns: asRead([...kept, ...added]) };
  }

  /** The same rows without maps, which cannot be compared. */
  comparable(input) {
    const maps = input.columns.filter(({ type }) => type === 'map');
    const keys = maps.map(({ name }) => this.named({ text: `map_keys(${name})`, type: 'strings' }));
    return maps.length
      ? this.select(
          input,
          keys,
          input.columns.filter((column) => !maps.includes(column)),
        )
      : input;
  }

  /** A test between two queries, by a key that they have in common. */
  match(left, right, operators = ['=', '=', '=', '<=>', '<']) {
    const shared = left.filter(({ type }) => type !== 'map' && right.some((column) => column.type === type));
    const { type } = shared.length && this.random.chance(0.7) ? this.random.pick(shared) : { type: 'int' };
    const [a, b] = [left, right].map((columns) => expression(this.random, columns, type, 0));
    return `${a} ${this.random.pick(operators)} ${b}`;
  }

  table() {
    const types = Object.keys(TYPES).filter((type) => type === 'int' || this.random.chance(0.6));
    const columns = types.map((type) => this.named({ type, text: `c_${type}` }));
    const name = this.random.pick(Object.keys(TABLE_SIZES));
    return { sql: `SELECT ${itemsOf(columns).join(', ')} FROM ${name}`, columns: asRead(columns) };
  }

  project(input) {
    const added = this.some(3, () => this.computed(input.columns, this.random.pick(Object.keys(TYPES))));
    return this.select(
      input,
      added,
      input.columns.filter(() => this.random.chance(0.4)),
    );
  }

  filter(input) {
    const tests = this.some(2, () => condition(this.random, input.columns));
    return this.select(input, [], input.columns, `WHERE ${tests.join(' AND ')}`);
  }

  generate(input) {
    const [form, ...types] = this.random.pick(GENERATORS);
    const call = fill(this.random, input.columns, [this.random.chance(0.4) ? form.replace('(', '_outer(') : form]).text;
    const made = types.map((type) => this.named({ type }));
    const sql = this.random.pick([
      `SELECT *, ${call} AS ${made.length > 1 ? `(${namesOf(made)})` : made[0].name} FROM (${input.sql})`,
      `SELECT * FROM (${input.sql}) LATERAL VIEW ${call} g AS ${namesOf(made)}`,
      `SELECT * FROM (${input.sql}), LATERAL ${call} g(${namesOf(made)})`,
    ]);
    return { sql, columns: [...input.columns, ...made] };
  }

  join(input) {
    const [other, type] = [this.query(this.random.below(2)), this.random.pick(JOINS)];
    const both = [...input.columns, ...other.columns];
    const on = [
      this.match(input.columns, other.columns),
      ...times(this.random.below(2), () => condition(this.random, both)),
    ];
    const sql = `SELECT * FROM (${input.sql}) ${type} JOIN (${other.sql}) ON ${on.join(' AND ')}`;
    return { sql, columns: type.includes(' ') ? input.columns : both };
  }

  aggregate(input) {
    const drawn = times(this.random.below(3), () => this.key(input.columns));
    const keyed = this.select(input, drawn);
    const keys = namesOf(drawn);
    const measures = this.some(3, () => this.filled(input.columns, [...AGGREGATES, ...COLLECTING]));
    const sets = [keys, keys, keys, `ROLLUP(${keys})`, `CUBE(${keys})`, `GROUPING SETS ((${keys}), (${keys.at(-1)}))`];
    const having = this.random.chance(0.2) ? 'HAVING count(*) > 1' : '';
    return this.select(keyed, measures, drawn, `${keys.length ? `GROUP BY ${this.random.pick(sets)}` : ''} ${having}`);
  }

  /** A frame of rows needs a total order, in which only equal rows tie. */
  window(given) {
    const input = this.comparable(given);
    const { random } = this;
    const frame = (unit) => `${unit} BETWEEN ${random.pick(STARTS)} AND ${random.pick(ENDS)}`;
    const byKey = `ORDER BY ${this.directed(expression(random, input.columns, 'int', 1))}`;
    const total = `ORDER BY ${namesOf(input.columns).map(this.directed)}`;
    const [forms, order] = random.pick([
      [AGGREGATES, ''],
      [[...AGGREGATES, ...RANKS], byKey],
      [AGGREGATES, `${byKey} ${frame('RANGE')}`],
      [AGGREGATES, `${total} ${frame('ROWS')}`],
      [ROW_FUNCTIONS, total],
    ]);
    const partition = random.chance(0.7) ? `PARTITION BY ${this.key(input.columns).text}` : '';
    const measure = this.filled(input.columns, forms);
    return this.select(input, [{ ...measure, text: `${measure.text} OVER (${partition} ${order})` }]);
  }

  subquery(input) {
    const { random } = this;
    const other = this.query(random.below(2));
    const from = `FROM (${other.sql}) ${random.chance(0.75) ? `WHERE ${this.match(input.columns, other.columns)}` : ''}`;
    const not = random.pick(['', 'NOT']);
    const measure = this.filled(other.columns, AGGREGATES);
    const [left, right] = [input, other].map(({ columns }) => expression(random, columns, 'int', 0));
    const where = (test) => {
      const alternative = random.chance(0.25) ? `OR ${condition(random, input.columns)}` : '';
      return this.select(input, [], input.columns, `WHERE ${test} ${alternative}`);
    };
    const lateral = () => ({
      sql: `SELECT * FROM (${input.sql}) ${random.pick(['LEFT', 'INNER'])} JOIN LATERAL (SELECT * ${from}) ON true`,
      columns: [...input.columns, ...other.columns],
    });
    return random.pick([
      () => where(`${not} EXISTS (SELECT 1 ${from})`),
      () => where(`${left} ${not} IN (SELECT ${right} ${from})`),
      () => this.select(input, [{ ...measure, text: `(SELECT ${measure.text} ${from})` }]),
      lateral,
    ])();
  }

  combine(input) {
    const types = this.some(3, () => this.random.pick(input.columns).type).map((type) =>
      ORDERED_TYPES.includes(type) ? type : 'int',
    );
    const [left, right] = [input, this.query(this.random.below(2))].map((side) =>
      this.select(
        side,
        types.map((type) => this.computed(side.columns, type)),
        [],
      ),
    );
    const operator = `${this.random.pick(['UNION', 'UNION', 'INTERSECT', 'EXCEPT'])} ${this.random.pick(['', 'ALL'])}`;
    return { sql: `(${left.sql}) ${operator} (${right.sql})`, columns: left.columns };
  }

  distinct(input) {
    const { sql, columns } = this.comparable(this.project(input));
    return { sql: `SELECT DISTINCT * FROM (${sql})`, columns };
  }

  sort(given, rest = '') {
    const input = this.comparable(given);
    const keys = namesOf([this.random.pick(input.columns), ...input.columns]).map(this.directed);
    return this.select(input, [], input.columns, `ORDER BY ${keys} ${rest}`);
  }

  limit(input) {
    return this.sort(input, `LIMIT ${1 + this.random.below(12)} ${this.random.pick(['', '', 'OFFSET 2'])}`);
  }

  query(steps) {
    const names = 'project filter filter generate generate join join aggregate window subquery combine distinct limit';
    const chosen = times(steps, () => this.random.pick(names.split(' ')));
    return chosen.reduce((query, step) => this[step](query), this.table());
  }
}

/** The query of a seed, as a case for `observe`. Most end by reading few columns, which gives the optimizer work. */
export function randomQuery(seed) {
  const writer = new QueryWriter(seed);
  const body = writer.query(1 + writer.random.below(4));
  const narrowed = writer.random.chance(0.5) ? writer.project(body) : body;
  const isSorted = writer.random.chance(0.2);
  const { sql } = isSorted ? writer.sort(narrowed) : narrowed;
  return { language: 'sql', text: sql, marks: isSorted ? {} : { unordered: '' } };
}
