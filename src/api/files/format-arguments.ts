import { argumentError } from '../../errors/errors.js';
import { DataType } from '../../rows/type-base.js';

/** Any leading part of `Positional`, and then perhaps the options. */
export type ThenOptions<Positional extends unknown[], Options> = Positional extends [...infer Leading, unknown]
  ? [...Positional, options?: Options] | ThenOptions<Leading, Options>
  : [options?: Options];

const isOptions = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof DataType);

/**
 * The options of a reader or a writer, the first of which PySpark also takes by position.
 *
 *   ['format', 'schema'], ['json', { mode: 'FAILFAST' }]  →  { format: 'json', mode: 'FAILFAST' }
 */
export function optionsFrom<Options>(method: string, names: readonly string[], args: readonly unknown[]): Options {
  const given = args.slice(0, args.findLastIndex((arg) => arg !== undefined) + 1);
  const last = given.at(-1);
  const positional = isOptions(last) ? given.slice(0, -1) : given;
  if (positional.length > names.length || positional.some(isOptions)) {
    const order = ['the path', ...names, 'an object of options'].join(', ');
    throw argumentError('NOT_EXPECTED_TYPE', `${method} takes, in this order: ${order}.`);
  }
  const pairs = positional.flatMap((value, i) => (value === null || value === undefined ? [] : [[names[i], value]]));
  return { ...Object.fromEntries(pairs), ...(isOptions(last) && last) } as Options;
}
