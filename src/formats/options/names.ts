import { editDistance } from '../../errors/suggest.js';
import { warn } from '../../platform/platform.js';
import { parseModeOf } from '../../settings/options.js';
import type { ArrowReadOptions, CsvReadOptions, JsonReadOptions, ParquetReadOptions, TextReadOptions } from './read.js';
import type {
  ArrowWriteOptions,
  CsvWriteOptions,
  JsonWriteOptions,
  ParquetWriteOptions,
  TextWriteOptions,
} from './write.js';

export type Direction = 'read' | 'write';

/** It compiles only when it is given each option of a type, and no other name. */
const namesOf =
  <Options>() =>
  <const Names extends readonly (keyof Options & string)[]>(
    ...names: Names & (keyof Options extends Names[number] ? unknown : never)
  ): readonly string[] =>
    names;

const ANY_READ = [
  'schema',
  'recursiveFileLookup',
  'basePath',
  'pathGlobFilter',
  'modifiedAfter',
  'modifiedBefore',
  'timeZone',
  'ignoreMissingFiles',
  'ignoreCorruptFiles',
] as const;
const ANY_WRITE = [
  'mode',
  'partitionBy',
  'partitionOverwriteMode',
  'maxRecordsPerFile',
  'timeZone',
  'compression',
] as const;
const TEXT = ['encoding', 'charset', 'lineSep'] as const;
const RECORDS = [...TEXT, 'dateFormat', 'timestampFormat', 'timestampNTZFormat'] as const;
const READ_RECORDS = [
  ...ANY_READ,
  ...RECORDS,
  'mode',
  'columnNameOfCorruptRecord',
  'multiLine',
  'samplingRatio',
] as const;
const DIALECT = [
  'header',
  'sep',
  'delimiter',
  'quote',
  'escape',
  'charToEscapeQuoteEscaping',
  'comment',
  'nullValue',
  'emptyValue',
  'ignoreLeadingWhiteSpace',
  'ignoreTrailingWhiteSpace',
] as const;
const CSV_VALUES = ['inferSchema', 'preferDate', 'decimalSeparator', 'nanValue', 'positiveInf', 'negativeInf'] as const;
const CSV_RECORDS = ['skipRows', 'enforceSchema', 'unescapedQuoteHandling', 'maxColumns', 'maxCharsPerColumn'] as const;
const JSON_SHAPES = [
  'recordPath',
  'inferMaps',
  'singleAsArray',
  'scalarAsObject',
  'schemaHints',
  'warnOfMixedKinds',
  'singleVariantColumn',
  'inferTimestamp',
  'prefersDecimal',
  'primitivesAsString',
  'dropFieldIfAllNull',
] as const;
const JSON_SYNTAX = [
  'allowComments',
  'allowUnquotedFieldNames',
  'allowSingleQuotes',
  'allowNumericLeadingZeros',
  'allowBackslashEscapingAnyCharacter',
  'allowUnquotedControlChars',
  'allowNonNumericNumbers',
] as const;

const OPTION_NAMES: Readonly<Record<Direction, Readonly<Record<string, readonly string[]>>>> = {
  read: {
    csv: namesOf<CsvReadOptions>()(
      ...READ_RECORDS,
      ...DIALECT,
      ...CSV_VALUES,
      ...CSV_RECORDS,
      'enableDateTimeParsingFallback',
    ),
    json: namesOf<JsonReadOptions>()(...READ_RECORDS, ...JSON_SHAPES, ...JSON_SYNTAX),
    parquet: namesOf<ParquetReadOptions>()(...ANY_READ, 'mergeSchema', 'datetimeRebaseMode', 'int96RebaseMode'),
    arrow: namesOf<ArrowReadOptions>()(...ANY_READ, 'mergeSchema'),
    text: namesOf<TextReadOptions>()(...ANY_READ, ...TEXT, 'wholetext'),
  },
  write: {
    csv: namesOf<CsvWriteOptions>()(...ANY_WRITE, ...RECORDS, ...DIALECT, 'quoteAll', 'escapeQuotes', 'escapeFormulas'),
    json: namesOf<JsonWriteOptions>()(
      ...ANY_WRITE,
      ...RECORDS,
      'ignoreNullFields',
      'pretty',
      'sortKeys',
      'writeNonAsciiCharacterAsCodePoint',
    ),
    parquet: namesOf<ParquetWriteOptions>()(...ANY_WRITE),
    arrow: namesOf<ArrowWriteOptions>()(...ANY_WRITE, 'stream'),
    text: namesOf<TextWriteOptions>()(...ANY_WRITE, ...TEXT),
  },
};

/** Spark's options that change nothing in a result. A reader needs no `compression`, since a file shows its own. */
const HARMLESS = ['path', 'compression', 'inputBufferSize', 'columnPruning', 'useUnsafeRow'];
/** Spark's options that only a cluster obeys. So it is with Hadoop's, whose names have dots. */
const FOR_CLUSTERS = [
  'locale',
  'codec',
  'extension',
  'timeFormat',
  'singleVariantColumn',
  'explodeEmbeddedArray',
  'enableDateTimeParsingFallback',
  'ignoreInvalidPartitionPaths',
  'ignoredPathSegmentRegex',
];

/** A last object may hold these, and they never get this far from there. Spark's `option()` does not set them. */
const HAVE_METHODS = { read: ['schema', 'format'], write: ['mode', 'partitionBy', 'format'] };

/** A service that reads in a loop is told once. */
const told = new Set<string>();
const MOST_TOLD = 1000;

function warnOnce(message: string): void {
  if (told.has(message)) return;
  if (told.size >= MOST_TOLD) told.clear();
  told.add(message);
  warn(message, 'UNKNOWN_OPTION');
}

const isAmong = (names: readonly string[], name: string): boolean =>
  names.some((known) => known.toLowerCase() === name.toLowerCase());

function nearestTo(name: string, names: readonly string[]): string {
  const given = name.toLowerCase();
  // A name that begins another is nearer than its missing letters make it: `separator` is `sep`.
  const distanceOf = (known: string): number =>
    Math.min(editDistance(given, known), given.startsWith(known) || known.startsWith(given) ? 1.5 : Infinity);
  return names.reduce((best, known) =>
    distanceOf(known.toLowerCase()) < distanceOf(best.toLowerCase()) ? known : best,
  );
}

function problemWith(name: string, format: string, direction: Direction, isLocal: boolean): string | undefined {
  const names = OPTION_NAMES[direction][format];
  const doer = `${format} ${direction === 'read' ? 'reader' : 'writer'}`;
  const inReverse = OPTION_NAMES[direction === 'read' ? 'write' : 'read'][format];
  const method = HAVE_METHODS[direction].find((own) => isAmong([own], name));
  if (method) return `The ${doer} ignores \`${name}\` when it is set as an option. Call ${method}() instead.`;
  if (isAmong([...names, ...HARMLESS], name)) return undefined;
  if (isAmong(FOR_CLUSTERS, name) || name.includes('.'))
    return isLocal ? `Only a cluster obeys the option \`${name}\` of the ${doer}. It is ignored here.` : undefined;
  const problem = `The ${doer} has no option \`${name}\`, and ignores it.`;
  if (isAmong(inReverse, name)) return `${problem} It is for ${direction === 'read' ? 'writing' : 'reading'}.`;
  const others = Object.keys(OPTION_NAMES[direction]).filter((other) => isAmong(OPTION_NAMES[direction][other], name));
  return others.length > 0
    ? `${problem} It is for ${others.join(' and ')}.`
    : `${problem} The nearest is \`${nearestTo(name, names)}\`.`;
}

/** Spark passes over an option that it does not know, so a mistyped one is a warning and no error. */
export function warnOfUnknown(
  options: readonly (readonly [name: string, value: string])[],
  given: string,
  direction: Direction,
  isLocal: boolean,
): void {
  const format = given.toLowerCase();
  if (!Object.hasOwn(OPTION_NAMES[direction], format)) return;
  for (const [name, value] of options) {
    const problem = problemWith(name, format, direction, isLocal);
    if (problem) warnOnce(problem);
    else if (/^mode$/i.test(name) && parseModeOf({ mode: value }) !== value.toUpperCase())
      warnOnce(`There is no mode '${value}', so it is taken as PERMISSIVE. The others are DROPMALFORMED and FAILFAST.`);
  }
}
