// The options of the readers, as editors show them. names.ts lists the same names for run time.
// `npm run manual` makes the manual's tables from these comments, so each ends with its default.
import type { TypeLike } from '../../rows/type-conversion.js';

/** The options of every reader. */
export interface FileReadOptions {
  /** The columns, as DDL text such as `id int, tags array<string>` or as a StructType. Default: inferred. */
  schema?: TypeLike | null;
  /** Reads every file in every subfolder, and makes no columns of `key=value` folders. Default: false. */
  recursiveFileLookup?: boolean;
  /** The folder below which `key=value` folders become columns, for when the paths lie deeper. Default: each path. */
  basePath?: string;
  /** Reads only the files whose names match this glob, such as `2026-*`. Default: none. */
  pathGlobFilter?: string;
  /** Reads only the files changed after this time, such as `2020-06-01T13:00:00`. Default: none. */
  modifiedAfter?: string;
  /** Reads only the files changed before this time. Default: none. */
  modifiedBefore?: string;
  /**
   * The zone of timestamps that name none: in text, in folder names, and in `modifiedAfter` and `modifiedBefore`.
   * Default: the session's zone.
   */
  timeZone?: string;
  /**
   * Skips a file that was deleted after it was listed, with a warning. Default: false, or the setting
   * `spark.sql.files.ignoreMissingFiles`.
   */
  ignoreMissingFiles?: boolean;
  /**
   * Skips the rest of a damaged file, with a warning. Each file is then read by one thread. Default: false, or the
   * setting `spark.sql.files.ignoreCorruptFiles`.
   */
  ignoreCorruptFiles?: boolean;
}

/** The options of every format that is text, for reading and for writing. */
export interface TextEncodingOptions {
  /**
   * The character set, by its Java name, such as `windows-1252`. Unless it is set, a reader also detects UTF-16.
   * Default: UTF-8.
   */
  encoding?: string;
  /** Another name for `encoding`. */
  charset?: string;
  /** What ends a line. Unless it is set, a reader also accepts `\r\n` and `\r`. Default: `\n`. */
  lineSep?: string;
}

/** How JSON and CSV spell dates and times, in Spark's patterns. */
export interface DatetimeOptions {
  /** The pattern of a date, in Spark's letters, such as `dd/MM/yyyy`. Default: `yyyy-MM-dd`. */
  dateFormat?: string;
  /**
   * The pattern of a timestamp, such as `dd/MM/yyyy HH:mm`. Unless it is set, timestamps are written to the
   * millisecond. Default: ISO 8601.
   */
  timestampFormat?: string;
  /** The pattern of a `timestamp_ntz`, which is a timestamp without a zone. Default: ISO 8601. */
  timestampNTZFormat?: string;
}

/** What the JSON and CSV readers do with a record that they cannot read. */
export interface MalformedRecordOptions {
  /**
   * What to do with a malformed record: `PERMISSIVE` keeps its row, with nulls, `DROPMALFORMED` leaves it out, and
   * `FAILFAST` throws. Default: `PERMISSIVE`.
   */
  mode?: 'PERMISSIVE' | 'DROPMALFORMED' | 'FAILFAST';
  /**
   * The string column that gets the text of a malformed record, if the schema has it. Default: `_corrupt_record`, or
   * the setting `spark.sql.columnNameOfCorruptRecord`.
   */
  columnNameOfCorruptRecord?: string;
}

/** How the cells of a CSV file are separated and quoted, for reading and for writing. */
export interface CsvDialectOptions {
  /** Whether the first line holds the names of the columns. Default: false. */
  header?: boolean;
  /** The separator between cells. Unless it is set, a reader also detects semicolons and tabs. Default: `,`. */
  sep?: string;
  /** Another name for `sep`. */
  delimiter?: string;
  /** The character around a cell that holds a separator or a line break. Default: `"`. */
  quote?: string;
  /**
   * The character before a quote inside a quoted cell. Spreadsheets expect `"`. Unless it is set, a reader detects
   * which of the two a file uses. Default: a backslash.
   */
  escape?: string;
  /**
   * The character that escapes the `escape` character itself. Default: the same as `escape`, unless that is the quote.
   */
  charToEscapeQuoteEscaping?: string;
  /**
   * A reader skips the lines that begin with this character, and a writer quotes a first cell that does. Default: none
   * for reading, and `#` for writing.
   */
  comment?: string;
  /**
   * The text that stands for null, such as `NA`. An empty cell without quotes is always read as null. Default: an empty
   * cell.
   */
  nullValue?: string;
  /**
   * The text that a cell of two quotes is read as, and that the empty string is written as. Default: the empty string
   * for reading, and `""` for writing.
   */
  emptyValue?: string;
  /** Drops white space from the start of each cell. Default: false. */
  ignoreLeadingWhiteSpace?: boolean;
  /** Drops white space from the end of each cell. Default: false. */
  ignoreTrailingWhiteSpace?: boolean;
}

/** The options of `spark.read.csv`. Most files need {@link header} and {@link inferSchema}. */
export interface CsvReadOptions
  extends CsvDialectOptions, MalformedRecordOptions, DatetimeOptions, TextEncodingOptions, FileReadOptions {
  /**
   * Finds each column's type, which takes one more pass over the files. Without it or a `schema`, every column is a
   * string. Default: false.
   */
  inferSchema?: boolean;
  /** Whether inference gives `date`, and not `timestamp`, to a column that holds only dates. Default: true. */
  preferDate?: boolean;
  /** How many lines to skip before the header or the first record. Spark lacks it. Default: 0. */
  skipRows?: number;
  /** The decimal mark, `.` or `,`. The other of the two may group thousands. Spark lacks it. Default: `.`. */
  decimalSeparator?: '.' | ',';
  /** Whether a quoted cell may hold a line break. Default: true for records of up to 16 MiB. */
  multiLine?: boolean;
  /**
   * Reads cells by position even if the header's names differ from the schema's. If it is false, such a header is an
   * error. Default: true.
   */
  enforceSchema?: boolean;
  /**
   * What to do with a stray quote inside a quoted cell: one of Spark's `STOP_AT_DELIMITER`, `STOP_AT_CLOSING_QUOTE`,
   * `BACK_TO_DELIMITER`, `SKIP_VALUE` and `RAISE_ERROR`. Default: `STOP_AT_DELIMITER`.
   */
  unescapedQuoteHandling?:
    'STOP_AT_DELIMITER' | 'STOP_AT_CLOSING_QUOTE' | 'BACK_TO_DELIMITER' | 'SKIP_VALUE' | 'RAISE_ERROR';
  /** The text of a number that is NaN. Default: `NaN`. */
  nanValue?: string;
  /** The text of positive infinity. Default: `Inf`. */
  positiveInf?: string;
  /** The text of negative infinity. Default: `-Inf`. */
  negativeInf?: string;
  /**
   * Casts a date or a timestamp that does not fit the given pattern, instead of calling it malformed. Default: false.
   */
  enableDateTimeParsingFallback?: boolean;
  /** The most cells in a record. Default: 250,000. */
  maxColumns?: number;
  /** The most characters in a cell. Default: no limit. */
  maxCharsPerColumn?: number;
  /** The share of the rows from which a cluster infers types. A local session always reads them all. Default: 1. */
  samplingRatio?: number;
}

/** The options of `spark.read.json`. */
export interface JsonReadOptions extends MalformedRecordOptions, DatetimeOptions, TextEncodingOptions, FileReadOptions {
  /** Whether a record may span several lines. Default: detected for each file. */
  multiLine?: boolean;
  /** The path of the array of records inside a document, such as `data.items`. Spark lacks it. Default: none. */
  recordPath?: string;
  /** Infers a map, and not a struct, for an object whose keys are data, such as ids. Spark lacks it. Default: false. */
  inferMaps?: boolean;
  /** Reads a lone value as an array of one where other records have an array. Spark lacks it. Default: false. */
  singleAsArray?: boolean;
  /**
   * Puts a scalar in the field `_value` where other records have an object. Spark lacks it. Default: true if both
   * `inferMaps` and `singleAsArray` are.
   */
  scalarAsObject?: boolean;
  /**
   * Types for some paths, such as `id string, prices map<string, double>`. The rest is inferred. Spark lacks it.
   * Default: none.
   */
  schemaHints?: string;
  /**
   * Warns of each field that is left as JSON text because its values are of several kinds. Spark lacks it. Default:
   * false.
   */
  warnOfMixedKinds?: boolean;
  /** Reads each record whole into one variant column of this name. Default: none. */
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
  /** Accepts comments in the style of JavaScript. Default: false. */
  allowComments?: boolean;
  /** Accepts keys without quotes. Default: false. */
  allowUnquotedFieldNames?: boolean;
  /** Accepts strings in single quotes. Default: true. */
  allowSingleQuotes?: boolean;
  /** Accepts numbers such as `007`. Default: false. */
  allowNumericLeadingZeros?: boolean;
  /** Accepts a backslash before any character. Default: false. */
  allowBackslashEscapingAnyCharacter?: boolean;
  /** Accepts raw tabs, line breaks and other control characters in strings. Default: false. */
  allowUnquotedControlChars?: boolean;
  /** Accepts `NaN` and `Infinity` as numbers. Default: true. */
  allowNonNumericNumbers?: boolean;
}

/** The options of `spark.read.text`. */
export interface TextReadOptions extends TextEncodingOptions, FileReadOptions {
  /** Gives a row for each file, and not for each line. Default: false. */
  wholetext?: boolean;
}

/** The options of `spark.read.arrow`. */
export interface ArrowReadOptions extends FileReadOptions {
  /** Reads the columns of all the files, and not only those of the first. Default: false. */
  mergeSchema?: boolean;
}

/** The options of `spark.read.parquet`. */
export interface ParquetReadOptions extends FileReadOptions {
  /**
   * Reads the columns of all the files, and not only those of the first. Default: false, or the setting
   * `spark.sql.parquet.mergeSchema`.
   */
  mergeSchema?: boolean;
  /**
   * What to do with dates before 1582-10-15 and timestamps before 1900 in a file that does not name its calendar:
   * `CORRECTED` reads them as they are, `LEGACY` converts them from Spark 2's calendar, and `EXCEPTION` throws.
   * Default: `CORRECTED`, or the setting `spark.sql.parquet.datetimeRebaseModeInRead`.
   */
  datetimeRebaseMode?: 'CORRECTED' | 'LEGACY' | 'EXCEPTION';
  /**
   * The same as `datetimeRebaseMode`, for timestamps that are stored as INT96. Default: `CORRECTED`, or the setting
   * `spark.sql.parquet.int96RebaseModeInRead`.
   */
  int96RebaseMode?: 'CORRECTED' | 'LEGACY' | 'EXCEPTION';
}

/** The name of a format. A cluster may know others. */
export type FormatName = 'json' | 'csv' | 'parquet' | 'arrow' | 'text' | (string & {});

/** The options of `spark.read.load`, which are those of any one format. */
export interface LoadOptions
  extends CsvReadOptions, JsonReadOptions, TextReadOptions, ArrowReadOptions, ParquetReadOptions {
  /** The format of the files, in place of a call of `format()`. Default: `parquet`. */
  format?: FormatName;
}
