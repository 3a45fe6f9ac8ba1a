/**
 * PySpark's DataFrame API and Spark SQL. Start from {@link SparkSession}.
 * @module flintframe
 */
export * as functions from './functions/index.js';
export * from './rows/index.js';
export type { AsyncOptions, DataFrameActions, ShowArguments, ShowOptions } from './api/actions.js';
export type { Builder } from './api/builder.js';
export type { Catalog, ColumnInfo, DatabaseInfo, ListArguments, TableInfo } from './api/catalog.js';
export type { Chart } from './api/chart.js';
export type * from './api/argument-types.js';
export { DataFrame } from './api/dataframe.js';
export type { FlattenOptions } from './api/flatten.js';
export type { Aggregates, GroupedData } from './api/grouped-data.js';
export type { BatchMapper } from './api/map-in-arrow.js';
export type { Names } from './api/frame-columns.js';
export type {
  DataFrameNaFunctions,
  DropOptions,
  Filling,
  Replacement,
  ReplaceOptions,
  Scalar,
  Sought,
  SubsetOptions,
} from './api/missing.js';
export type { DataFramePlot, HistogramOptions, PlotArguments, PlotOptions } from './api/plot.js';
export type { DataFrameStatFunctions, Fractions, QuantileArguments, Quantiles } from './api/statistics.js';
export type { DataFrameReader, OptionValue, ReadInput, ReadOptions } from './api/reader.js';
export type { RuntimeConfig, SettingValue } from './api/runtime-config.js';
export { type RangeOptions, type SchemaLike, SparkSession, type SqlArguments } from './api/session.js';
export type { TableValuedFunction } from './api/table-functions.js';
export type { DataFrameWriter, WriteOptions } from './api/writer.js';
export type { UDFRegistration, UDTFRegistration } from './api/user-functions.js';
export { Column, type ColumnOrName, type Operand } from './column/column.js';
export type { Aliased, Arithmetic, ColumnFrom, Derived, Named } from './column/static-column.js';
export { type ColumnList, Window, type WindowSpec } from './column/window.js';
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
