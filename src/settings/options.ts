import { argumentError } from '../errors/errors.js';
import type { Settings } from './settings.js';

/** The options of a reader, a writer or a function such as `from_json`, with keys in lower case. */
export type Options = Readonly<Record<string, string>>;

/** What becomes of a malformed record: nulls, nothing, or an error. */
export type ParseMode = 'PERMISSIVE' | 'DROPMALFORMED' | 'FAILFAST';

export const textOption = (options: Options, name: string): string | undefined =>
  Object.hasOwn(options, name.toLowerCase()) ? options[name.toLowerCase()] : undefined;

export const badOption = (name: string, expected: string, given: string): Error =>
  argumentError('INVALID_OPTION_VALUE', `The option ${name} takes ${expected}, not '${given}'.`);

export function flagOption<T = boolean>(options: Options, name: string, initial: T): boolean | T {
  const text = textOption(options, name);
  if (text === undefined) return initial;
  if (!/^(true|false)$/i.test(text)) throw badOption(name, 'true or false', text);
  return text.toLowerCase() === 'true';
}

/** As in Spark, an unknown mode is taken as PERMISSIVE. */
export function parseModeOf(options: Options): ParseMode {
  const mode = textOption(options, 'mode')?.toUpperCase();
  return mode === 'DROPMALFORMED' || mode === 'FAILFAST' ? mode : 'PERMISSIVE';
}

export const corruptColumnOf = (options: Options, settings: Settings): string =>
  textOption(options, 'columnNameOfCorruptRecord') ??
  settings.all['spark.sql.columnNameOfCorruptRecord'] ??
  '_corrupt_record';
