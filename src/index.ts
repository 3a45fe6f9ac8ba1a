/**
 * PySpark's DataFrame API and Spark SQL. Start from {@link SparkSession}.
 * @module flintframe
 */
export * as functions from './functions/index.js';
export * from './rows/index.js';
export type { DataFrameActions, ShowArguments, ShowOptions } from './api/dataframe/actions.js';
export type { Builder } from './api/session/builder.js';
export type { Catalog, ColumnInfo, DatabaseInfo, ListArguments, TableInfo } from './api/session/catalog.js';
export type { Chart } from './api/charts/chart.js';
export type * from './api/dataframe/argument-types.js';
export { DataFrame } from './api/dataframe/dataframe.js';
export type { FlattenOptions } from './api/nested/flatten.js';
export type { PathProfile } from './api/nested/profile.js';
export type { RelationalizeOptions } from './api/nested/relationalize.js';
export type { Aggregates, GroupedData } from './api/dataframe/grouped-data.js';
export type { BatchMapper } from './api/dataframe/map-in-arrow.js';
export type { Names } from './api/dataframe/frame-columns.js';
export type {
  DataFrameNaFunctions,
  DropArguments,
  DropOptions,
  FillArguments,
  Filling,
  ReplaceArguments,
  Replacement,
  ReplaceOptions,
  Scalar,
  Sought,
  SubsetOptions,
} from './api/dataframe/missing.js';
export type * from './api/charts/options.js';
export type { DataFrameStatFunctions, Fractions, QuantileArguments, Quantiles } from './api/statistics/statistics.js';
export type { AsyncOptions } from './api/signals.js';
export type { OptionValue } from './api/files/given-options.js';
export type { AsyncReadInput, DataFrameReader, ReadInput, ReadOptions } from './api/files/reader.js';
export type * from './formats/options/read.js';
export type * from './formats/options/write.js';
export type { StreamInput } from './api/streams/byte-streams.js';
export type { RuntimeConfig, SettingValue } from './api/session/runtime-config.js';
export { type RangeOptions, type SchemaLike, SparkSession, type SqlArguments } from './api/session/session.js';
export type { TableValuedFunction } from './api/session/table-functions.js';
export type { DataFrameWriter, WriteOptions } from './api/files/writer.js';
export type { UDFRegistration, UDTFRegistration } from './api/session/user-functions.js';
export type { TypeOptions } from './api/typing/strict.js';
export { Column, type ColumnOrName, type Operand } from './column/column.js';
export type { AnyColumn, NonStruct } from './column/invoke.js';
export type { Aliased, Arithmetic, ColumnFrom, Derived, Named, Ordered } from './column/static-column.js';
export { type ColumnList, type FrameArguments, Window, type WindowSpec } from './column/window.js';
export {
  AnalysisException,
  IllegalArgumentException,
  ParseException,
  SparkError,
  SparkRuntimeException,
  UnsupportedOperationException,
} from './errors/errors.js';
export type { ExplainMode } from './plan/backend.js';
export type { Metadata } from './types/data-type.js';
