// The options of the writers, as editors show them. names.ts lists the same names for run time.
// `npm run manual` makes the manual's tables from these comments, so each ends with its default.
import type { CsvDialectOptions, DatetimeOptions, FormatName, TextEncodingOptions } from './read.js';

/** What a write does if its target exists. */
export type SaveModeName = 'error' | 'errorifexists' | 'ignore' | 'append' | 'overwrite' | (string & {});

/** The options of every writer. */
export interface FileWriteOptions {
  /**
   * What to do if the target exists: `error` throws, `ignore` writes nothing, `append` adds files, and `overwrite`
   * replaces it. Default: `error`.
   */
  mode?: SaveModeName;
  /** Writes a `column=value` folder for each value of these columns. Default: none. */
  partitionBy?: string | readonly string[];
  /**
   * With `dynamic`, an overwrite replaces only the partition folders that get rows. Default: `static`, or the setting
   * `spark.sql.sources.partitionOverwriteMode`.
   */
  partitionOverwriteMode?: 'static' | 'dynamic';
  /** Begins a new file after this many rows. Default: no limit, or the setting `spark.sql.files.maxRecordsPerFile`. */
  maxRecordsPerFile?: number;
  /** The zone in which timestamps are written as text, in files and in folder names. Default: the session's zone. */
  timeZone?: string;
}

/** The options of `df.write.text`. */
export interface TextWriteOptions extends TextEncodingOptions, FileWriteOptions {
  /** How each file is compressed: `gzip` or `none`. Default: `none`. */
  compression?: 'none' | 'uncompressed' | 'gzip';
}

/** The options of `df.write.csv`. */
export interface CsvWriteOptions extends CsvDialectOptions, DatetimeOptions, TextWriteOptions {
  /** Puts every cell in quotes. Default: false. */
  quoteAll?: boolean;
  /** Quotes every cell that holds a quote. Default: true. */
  escapeQuotes?: boolean;
  /** Puts `'` before a string that a spreadsheet would run as a formula. Spark lacks it. Default: false. */
  escapeFormulas?: boolean;
}

/** The options of `df.write.json`. */
export interface JsonWriteOptions extends DatetimeOptions, TextWriteOptions {
  /** Leaves out the fields that are null. Default: true, or the setting `spark.sql.jsonGenerator.ignoreNullFields`. */
  ignoreNullFields?: boolean;
  /** Indents each record over several lines. Default: false. */
  pretty?: boolean;
  /** Writes the keys of each object in sorted order. Default: false. */
  sortKeys?: boolean;
  /** Writes each character above ASCII as a `\u` escape. Default: false. */
  writeNonAsciiCharacterAsCodePoint?: boolean;
}

/** The options of `df.write.parquet`. */
export interface ParquetWriteOptions extends FileWriteOptions {
  /**
   * How the pages are compressed: `snappy`, `zstd`, `gzip`, `brotli`, `lz4`, `lz4_raw` or `none`. Default: `snappy`, or
   * the setting `spark.sql.parquet.compression.codec`.
   */
  compression?: 'snappy' | 'zstd' | 'gzip' | 'brotli' | 'lz4' | 'lz4_raw' | 'none' | 'uncompressed';
}

/** The options of `df.write.arrow`. */
export interface ArrowWriteOptions extends FileWriteOptions {
  /** Writes Arrow's stream format, and not its file format (Feather). Default: false. */
  stream?: boolean;
  /** Arrow is always written uncompressed. Default: `none`. */
  compression?: 'none' | 'uncompressed';
}

/** The options of `df.write.save`, `file` and `toBytes`, which are those of any one format. */
export interface SaveOptions
  extends
    Omit<CsvWriteOptions, 'compression'>,
    Omit<JsonWriteOptions, 'compression'>,
    Omit<ArrowWriteOptions, 'compression'> {
  /** The format, in place of a call of `format()`. Default: `parquet`, or for `file` what the name's ending says. */
  format?: FormatName;
  /** `gzip` or `none` for JSON, CSV and text. Parquet takes all of these, and its default is `snappy`. */
  compression?: ParquetWriteOptions['compression'];
}
