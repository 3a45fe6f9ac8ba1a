/**
 * PySpark's `pyspark.sql.functions`. Importing a file also defines its functions for SQL.
 * @module functions
 */
export * from './aggregate/index.js';
export * from './basic/index.js';
export * from './cast/index.js';
export * from './collection/index.js';
export * from './csv/index.js';
export * from './datetime/index.js';
export * from './generator/index.js';
export * from './json/index.js';
export * from './maths/index.js';
export * from './misc/index.js';
export * from './operators/index.js';
export * from './string/index.js';
export * from './user/index.js';
export * from './window/index.js';
