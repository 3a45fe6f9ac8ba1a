// The options of the readers, as editors show them. names.ts lists the same names for run time.
import type { TypeLike } from '../../rows/type-conversion.js';

/** The options of every reader. */
export interface FileReadOptions {
  /** The columns, as DDL text such as `id int, tags array<string>` or as a StructType. Without it, they are inferred. */
  schema?: TypeLike | null;
  /** Reads every file in every subfolder, and makes no columns of `key=value` folders. Default: false. */
  recursiveFileLookup?: boolean;
  /** The folder from which `key=value` folders count as columns, when the paths lie deeper. */
  basePath?: string;
  /** Reads only the files whose names match this glob, such as `*.json`. */
  pathGlobFilter?: string;
  /** Reads only the files changed after this time, such as `2020-06-01T13:00:00`. */
  modifiedAfter?: string;
  /** Reads only the files changed before this time. */
  modifiedBefore?: string;
  /** The zone of timestamps that name none, in text, in folder names and in the two options above. Default: the session's. */
  timeZone?: string;
  /** Skips a file that has gone since it was listed, with a warning. Default: `spark.sql.files.ignoreMissingFiles`. */
  ignoreMissingFiles?: boolean;
  /** Skips the rest of a damaged file, with a warning. Default: `spark.sql.files.ignoreCorruptFiles`. */
  ignoreCorruptFiles?: boolean;
}

/** The options of every format that is text, for reading and for writing. */
export interface TextEncodingOptions {
  /** The character set, by its Java name, such as `windows-1252`. Default: UTF-8, or UTF-16 where a file shows that. */
  encoding?: string;
  /** Another name for `encoding`. */
  charset?: string;
  /** What ends a line. Default: any of `\n`, `\r\n` and `\r` when reading, and `\n` when writing. */
  lineSep?: string;
}

/** How JSON and CSV spell dates and times, in Spark's patterns. */
export interface DatetimeOptions {
  /** The pattern of a date, such as `dd/MM/yyyy`. Default: `yyyy-MM-dd`. */
  dateFormat?: string;
  /** The pattern of a timestamp, such as `dd/MM/yyyy HH:mm`. Default: ISO 8601. */
  timestampFormat?: string;
  /** The pattern of a timestamp without a zone. Default: ISO 8601. */
  timestampNTZFormat?: string;
}

/** What the JSON and CSV readers do with a record that they cannot read. */
export interface MalformedRecordOptions {
  /** `PERMISSIVE`, the default, keeps the row with nulls. `DROPMALFORMED` leaves it out, and `FAILFAST` throws. */
  mode?: 'PERMISSIVE' | 'DROPMALFORMED' | 'FAILFAST';
  /** The string column that gets the text of a malformed record. Default: `_corrupt_record`. */
  columnNameOfCorruptRecord?: string;
}

/** How the cells of a CSV file are set apart and spelled, for reading and for writing. */
export interface CsvDialectOptions {
  /** Whether the first line holds the names of the columns. Default: false. */
  header?: boolean;
  /** What stands between cells. Default: a comma. A reader also recognizes semicolons and tabs. */
  sep?: string;
  /** Another name for `sep`. */
  delimiter?: string;
  /** The character around a cell that holds a separator or a line break. Default: `"`. */
  quote?: string;
  /** The character before a quote inside a cell: `"` for spreadsheets. Default: a backslash, but a reader recognizes both. */
  escape?: string;
  /** The character that makes `escape` itself plain. Default: the same as `escape`. */
  charToEscapeQuoteEscaping?: string;
  /** The character that begins a line which is no record. Default: none. */
  comment?: string;
  /** The text that stands for null. Default: an empty cell. */
  nullValue?: string;
  /** What a pair of quotes is read as, and what the empty string is written as. */
  emptyValue?: string;
  /** Drops blanks from the start of each cell. Default: false. */
  ignoreLeadingWhiteSpace?: boolean;
  /** Drops blanks from the end of each cell. Default: false. */
  ignoreTrailingWhiteSpace?: boolean;
}

/** The options of `spark.read.csv`. */
export interface CsvReadOptions
  extends CsvDialectOptions, MalformedRecordOptions, DatetimeOptions, TextEncodingOptions, FileReadOptions {
  /** Reads the files once more to find each column's type. Default: false, so that every column is a string. */
  inferSchema?: boolean;
  /** Whether inference gives `date`, and not `timestamp`, to a column that holds only dates. Default: true. */
  preferDate?: boolean;
  /** How many lines to pass over before the header or the first record. Spark lacks it. Default: 0. */
  skipRows?: number;
  /** The mark before a fraction. The other one may group thousands. Spark lacks it. Default: `.`. */
  decimalSeparator?: '.' | ',';
  /** Whether a quoted cell may hold a line break. Unless this is set, it may, in a record of up to 16 MiB. */
  multiLine?: boolean;
  /** Whether cells are read by position even if the header differs from the schema. If false, that is an error. Default: true. */
  enforceSchema?: boolean;
  /** What a quote does that is inside a quoted cell, and neither is escaped nor closes it. Default: `STOP_AT_DELIMITER`. */
  unescapedQuoteHandling?:
    'STOP_AT_DELIMITER' | 'STOP_AT_CLOSING_QUOTE' | 'BACK_TO_DELIMITER' | 'SKIP_VALUE' | 'RAISE_ERROR';
  /** The text of a number that is NaN. Default: `NaN`. */
  nanValue?: string;
  /** The text of positive infinity. Default: `Inf`. */
  positiveInf?: string;
  /** The text of negative infinity. Default: `-Inf`. */
  negativeInf?: string;
  /** Reads a date or a timestamp that does not fit its pattern as a cast would. Default: false. */
  enableDateTimeParsingFallback?: boolean;
  /** The most cells in a record. Default: 250,000. */
  maxColumns?: number;
  /** The most characters in a cell. Default: no limit. */
  maxCharsPerColumn?: number;
  /** The share of the rows from which a cluster infers types. A local session always reads them all. */
  samplingRatio?: number;
}

/** The options of `spark.read.json`. */
export interface JsonReadOptions extends MalformedRecordOptions, DatetimeOptions, TextEncodingOptions, FileReadOptions {
  /** Whether a record may span lines. Unless this is set, each file shows which it is. */
  multiLine?: boolean;
  /** The keys that lead to the array of records inside a document, such as `data.items`. Spark lacks it. */
  recordPath?: string;
  /** Infers a map, and not a struct, for an object whose keys are data, such as ids. Spark lacks it. Default: false. */
  inferMaps?: boolean;
  /** Reads a lone value as an array of one where other records have an array. Spark lacks it. Default: false. */
  singleAsArray?: boolean;
  /** Puts a scalar in the field `_value` where other records have an object. Spark lacks it. Default: true if both `inferMaps` and `singleAsArray` are. */
  scalarAsObject?: boolean;
  /** Types for some paths, such as `id string, prices map<string, double>`. The rest is inferred. Spark lacks it. */
  schemaHints?: string;
  /** Warns of each field that is left as JSON text because its values are of several kinds. Spark lacks it. Default: false. */
  warnOfMixedKinds?: boolean;
  /** Reads each record whole into one variant column of this name. */
  singleVariantColumn?: string;
  /** Infers `timestamp` for strings that all look like one. Default: false. */
  inferTimestamp?: boolean;
  /** Infers `decimal`, and not `double`, for numbers with a fraction. Default: false. */
  prefersDecimal?: boolean;
  /** Infers `string` for every number and boolean. Default: false. */
  primitivesAsString?: boolean;
  /** Leaves out of the schema a field that holds only nulls, empty arrays and empty objects. Default: false. */
  dropFieldIfAllNull?: boolean;
  /** The share of the records from which the schema is inferred. Default: 1. */
  samplingRatio?: number;
  /** Passes over comments in the style of JavaScript. Default: false. */
  allowComments?: boolean;
  /** Takes keys without quotes. Default: false. */
  allowUnquotedFieldNames?: boolean;
  /** Takes strings in single quotes. Default: true. */
  allowSingleQuotes?: boolean;
  /** Takes numbers such as `007`. Default: false. */
  allowNumericLeadingZeros?: boolean;
  /** Takes a backslash before any character. Default: false. */
  allowBackslashEscapingAnyCharacter?: boolean;
  /** Takes raw tabs, line breaks and other control characters in strings. Default: false. */
  allowUnquotedControlChars?: boolean;
  /** Takes `NaN` and `Infinity` as numbers. Default: true. */
  allowNonNumericNumbers?: boolean;
}

/** The options of `spark.read.text`. */
export interface TextReadOptions extends TextEncodingOptions, FileReadOptions {
  /** Gives a row for each file, and not for each line. Default: false. */
  wholetext?: boolean;
}

/** The options of `spark.read.arrow`. */
export interface ArrowReadOptions extends FileReadOptions {
  /** Takes the columns of all the files, and not only those of the first. Default: false. */
  mergeSchema?: boolean;
}

/** The options of `spark.read.parquet`. */
export interface ParquetReadOptions extends FileReadOptions {
  /** Takes the columns of all the files, and not only those of the first. Default: `spark.sql.parquet.mergeSchema`. */
  mergeSchema?: boolean;
  /** For dates before 1582 and timestamps before 1900, where a file does not name its calendar: `CORRECTED`, the default, takes them as they are, `LEGACY` converts them from Spark 2's, and `EXCEPTION` throws. */
  datetimeRebaseMode?: 'CORRECTED' | 'LEGACY' | 'EXCEPTION';
  /** The same as `datetimeRebaseMode`, for timestamps that are stored as INT96. */
  int96RebaseMode?: 'CORRECTED' | 'LEGACY' | 'EXCEPTION';
}

/** The name of a format. A cluster may know others. */
export type FormatName = 'json' | 'csv' | 'parquet' | 'arrow' | 'text' | (string & {});

/** The options of `spark.read.load`, which are those of any one format. */
export interface LoadOptions
  extends CsvReadOptions, JsonReadOptions, TextReadOptions, ArrowReadOptions, ParquetReadOptions {
  /** The format of the files, in place of `spark.read.format`. */
  format?: FormatName;
}
