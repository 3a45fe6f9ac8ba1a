// The options of the writers, as editors show them. names.ts lists the same names for run time.
import type { CsvDialectOptions, DatetimeOptions, FormatName, TextEncodingOptions } from './read.js';

/** What a write does if its target exists. */
export type SaveModeName = 'error' | 'errorifexists' | 'ignore' | 'append' | 'overwrite' | (string & {});

/** The options of every writer. */
export interface FileWriteOptions {
  /** What to do if the target exists: throw (`error`, the default), do nothing (`ignore`), `append` or `overwrite`. */
  mode?: SaveModeName;
  /** Lays the files out in a `column=value` folder for each value of these columns. */
  partitionBy?: string | readonly string[];
  /** With `dynamic`, an overwrite replaces only the partition folders that get rows. Default: `spark.sql.sources.partitionOverwriteMode`. */
  partitionOverwriteMode?: 'static' | 'dynamic';
  /** Begins a new file after this many rows. Default: `spark.sql.files.maxRecordsPerFile`, which is no limit. */
  maxRecordsPerFile?: number;
  /** The zone in which timestamps are spelled, in text and in folder names. Default: the session's. */
  timeZone?: string;
}

/** The options of `df.write.text`. */
export interface TextWriteOptions extends TextEncodingOptions, FileWriteOptions {
  /** How each file is compressed. Default: `none`. */
  compression?: 'none' | 'uncompressed' | 'gzip';
}

/** The options of `df.write.csv`. */
export interface CsvWriteOptions extends CsvDialectOptions, DatetimeOptions, TextWriteOptions {
  /** Puts every cell in quotes. Default: false. */
  quoteAll?: boolean;
  /** Puts a cell that holds a quote in quotes. Default: true. */
  escapeQuotes?: boolean;
  /** Puts `'` before a string that a spreadsheet would run as a formula. Spark lacks it. Default: false. */
  escapeFormulas?: boolean;
}

/** The options of `df.write.json`. */
export interface JsonWriteOptions extends DatetimeOptions, TextWriteOptions {
  /** Leaves out the fields that are null. Default: `spark.sql.jsonGenerator.ignoreNullFields`, which is true. */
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
  /** How the pages are compressed. Default: `spark.sql.parquet.compression.codec`, which is `snappy`. */
  compression?: 'snappy' | 'zstd' | 'gzip' | 'brotli' | 'lz4' | 'lz4_raw' | 'none' | 'uncompressed';
}

/** The options of `df.write.arrow`. */
export interface ArrowWriteOptions extends FileWriteOptions {
  /** Writes Arrow's stream format, and not its file format (Feather). Default: false. */
  stream?: boolean;
  /** Arrow is always written uncompressed. */
  compression?: 'none' | 'uncompressed';
}

/** The options of `df.write.save`, `file` and `toBytes`, which are those of any one format. */
export interface SaveOptions
  extends
    Omit<CsvWriteOptions, 'compression'>,
    Omit<JsonWriteOptions, 'compression'>,
    Omit<ArrowWriteOptions, 'compression'> {
  /** The format, in place of `df.write.format`. */
  format?: FormatName;
  /** `gzip` or `none` for JSON, CSV and text. Parquet takes all of these, and its default is `snappy`. */
  compression?: ParquetWriteOptions['compression'];
}
