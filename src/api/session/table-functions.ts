import type { Column } from '../../column/column.js';
import { withEntryPoints } from '../../errors/entry-point.js';
import { call } from '../../plan/expression.js';
import { columnList } from '../arguments.js';
import type { DataFrame } from '../dataframe/dataframe.js';
import type { SparkSession } from './session.js';

/** Generators as tables: `spark.tvf`. In a lateral join they can read the other side. */
export class TableValuedFunction {
  readonly #session: SparkSession;

  /** @internal */
  constructor(session: SparkSession) {
    this.#session = session;
  }

  #table(name: string, ...args: Column[]): DataFrame {
    return this.#session.frame({ kind: 'tableFunction', call: call(name, ...columnList(args)) });
  }

  /** The same as {@link SparkSession.range}. */
  range(...args: Parameters<SparkSession['range']>): DataFrame {
    return this.#session.range(...args);
  }
  /** A row for each element of an array, or entry of a map. */
  explode(collection: Column): DataFrame {
    return this.#table('explode', collection);
  }
  /** Like {@link explode}, with a row of nulls for null and empty. */
  explode_outer(collection: Column): DataFrame {
    return this.#table('explode_outer', collection);
  }
  /** Like {@link explode}, with each element's place. */
  posexplode(collection: Column): DataFrame {
    return this.#table('posexplode', collection);
  }
  /** Like {@link posexplode}, with a row of nulls for null and empty. */
  posexplode_outer(collection: Column): DataFrame {
    return this.#table('posexplode_outer', collection);
  }
  /** A row for each struct in an array, and a column for each field. */
  inline(input: Column): DataFrame {
    return this.#table('inline', input);
  }
  /** Like {@link inline}, with a row of nulls for null and empty. */
  inline_outer(input: Column): DataFrame {
    return this.#table('inline_outer', input);
  }
  /** One row, with these members of a JSON object as text. */
  json_tuple(input: Column, ...fields: Column[]): DataFrame {
    return this.#table('json_tuple', input, ...fields);
  }
  /** The values laid out in `n` rows. */
  stack(n: Column, ...fields: Column[]): DataFrame {
    return this.#table('stack', n, ...fields);
  }
  /** A row for each element or member of a variant. */
  variant_explode(input: Column): DataFrame {
    return this.#table('variant_explode', input);
  }
  /** Like {@link variant_explode}, with a row of nulls where there is none. */
  variant_explode_outer(input: Column): DataFrame {
    return this.#table('variant_explode_outer', input);
  }
}
withEntryPoints(TableValuedFunction.prototype);
