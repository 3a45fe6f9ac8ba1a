import { analysisError, runtimeError } from '../errors/errors.js';
import { valueCaster } from '../expressions/cast/value-cast.js';
import { type Options, textOption } from '../settings/options.js';
import { isOn, sameName, type Settings } from '../settings/settings.js';
import {
  BIGINT,
  type DataType,
  DATE,
  decimalType,
  DOUBLE,
  field,
  type Field,
  INT,
  isFloating,
  isNested,
  MAX_PRECISION,
  STRING,
  TIMESTAMP,
  VOID,
} from '../types/data-type.js';
import { typeName } from '../types/type-names.js';
import { widerType } from '../types/widening.js';
import { fitsInt, fitsLong } from '../values/calendar.js';
import { parseDate, parseTimestampNtz } from '../values/datetime-text.js';
import { digitCount } from '../values/decimal.js';
import type { Value } from '../values/value.js';
import { type Listing } from './listing.js';
import { unescapePath } from './locations.js';

/** The folder name that stands for null. */
export const NULL_PARTITION = '__HIVE_DEFAULT_PARTITION__';

export interface Partitioning {
  readonly fields: readonly Field[];
  /** For each file, a value for each field. */
  readonly values: readonly (readonly Value[])[];
}

function typeOfText(text: string | null): DataType {
  if (text === null) return VOID;
  if (/^[+-]?\d+$/.test(text)) {
    const value = BigInt(text);
    if (fitsLong(value)) return fitsInt(Number(value)) ? INT : BIGINT;
    return digitCount(value) <= MAX_PRECISION ? decimalType(digitCount(value), 0) : DOUBLE;
  }
  if (/^[+-]?(NaN|Infinity|(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?)$/.test(text)) return DOUBLE;
  if (/^\d{4}-\d\d-\d\d$/.test(text) && parseDate(text) !== undefined) return DATE;
  const isTimestamp = /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(\.\d)?$/.test(text) && parseTimestampNtz(text) !== undefined;
  return isTimestamp ? TIMESTAMP : STRING;
}

/** A double would lose digits of a long integer, so those two meet in a string. */
function mergeTypes(a: DataType, b: DataType): DataType {
  const isLong = ({ kind }: DataType): boolean => kind === 'bigint' || kind === 'decimal';
  if ((isFloating(a) && isLong(b)) || (isLong(a) && isFloating(b))) return STRING;
  return widerType(a, b, false, false) ?? STRING;
}

function splitFolder(folder: string): [string, string | null] {
  const at = folder.indexOf('=');
  const text = unescapePath(folder.slice(at + 1));
  return [unescapePath(folder.slice(0, at)), text === NULL_PARTITION || text === '' ? null : text];
}

/** The settings by which the values in folder names are written and read, in the zone that the options may name. */
export function partitionSettings(options: Options, settings: Settings): Settings {
  const timeZone = textOption(options, 'timeZone');
  return timeZone === undefined ? settings : { ...settings, timeZone };
}

/** The columns that `key=value` folders give. A schema, where it names one, overrides the type that is inferred. */
export function partitioningOf(
  { files, unread }: Pick<Listing, 'files' | 'unread'>,
  schema: readonly Field[],
  settings: Settings,
): Partitioning {
  const [pairs, unreadPairs] = [files, unread].map((list) => list.map(({ folders }) => folders.map(splitFolder)));
  const names = (pairs[0] ?? unreadPairs.find((own) => own.length > 0) ?? []).map(([name]) => name);
  const hasNames = (own: (typeof pairs)[number]): boolean =>
    own.length === names.length && own.every(([name], i) => sameName(name, names[i], settings));
  const repeated = names.find((name, i) => names.findIndex((other) => sameName(name, other, settings)) < i);
  if (repeated)
    throw analysisError('COLUMN_ALREADY_EXISTS', `Two levels of key=value folders are named \`${repeated}\`.`);
  const odd = pairs.findIndex((own) => !hasNames(own));
  if (odd >= 0) {
    const problem = `${files[0].file.path} and ${files[odd].file.path} lie under different key=value folders.`;
    throw runtimeError('CONFLICTING_PARTITION_COLUMN_NAMES', `${problem} Read them apart, or set recursiveFileLookup.`);
  }
  const infers = isOn(settings, 'spark.sql.sources.partitionColumnTypeInference.enabled');
  const typed = [...pairs, ...unreadPairs.filter(hasNames)];
  const fields = names.map((name, i) => {
    const given = schema.find((known) => sameName(known.name, name, settings));
    if (given && isNested(given.type)) {
      throw analysisError('INVALID_PARTITION_COLUMN_DATA_TYPE', `A folder name cannot hold ${typeName(given.type)}.`);
    }
    return given ?? field(name, infers ? typed.map((own) => typeOfText(own[i][1])).reduce(mergeTypes) : STRING);
  });
  const casts = fields.map(({ type }) =>
    type.kind === 'void' ? () => null : valueCaster(STRING, type, 'try', settings),
  );
  const values = pairs.map((own, index) =>
    own.map(([name, text], i) => {
      const value = text === null ? null : casts[i](text);
      if (value !== null || text === null) return value;
      const problem = `In ${files[index].file.path}, ${name}=${text} is not a valid ${typeName(fields[i].type)}.`;
      throw runtimeError('INVALID_PARTITION_VALUE', problem);
    }),
  );
  return { fields, values };
}
