/**
 * Assertions on DataFrames and schemas. They throw when they fail, so they suit any test runner.
 * @module flintframe/testing
 */
export { assertDataFrameEqual, type DataFrameEqualOptions, type Rows } from './assert-rows.js';
export { assertSchemaEqual, type SchemaEqualOptions } from './assert-schema.js';
export { SparkAssertionError } from './failure.js';
